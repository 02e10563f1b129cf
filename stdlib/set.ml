(* AVL trees in which the heights of siblings may differ by two. The shapes are OCaml's, because structural
   comparison, hashing and the order of callbacks all reveal them. *)

(* A unit's own name means its interface, so a signature is written only there. *)
module type OrderedType = Set.OrderedType
module type S = Set.S

module Make (Ord : OrderedType) = struct
  type elt = Ord.t
  type t = Empty | Node of { left : t; key : elt; right : t; height : int }

  (* Shapes *)

  let[@inline] height = function Empty -> 0 | Node n -> n.height
  let[@inline] node left key right = Node { left; key; right; height = 1 + max (height left) (height right) }
  let empty = Empty
  let singleton key = Node { left = Empty; key; right = Empty; height = 1 }

  let[@inline never] rotate left key right =
    match (left, right) with
    | Node l, _ when l.height > height right -> (
        match l.right with
        | Node inner when inner.height > height l.left ->
            node (node l.left l.key inner.left) inner.key (node inner.right key right)
        | inner -> node l.left l.key (node inner key right))
    | _, Node r -> (
        match r.left with
        | Node inner when inner.height > height r.right ->
            node (node left key inner.left) inner.key (node inner.right r.key r.right)
        | inner -> node (node left key inner) r.key r.right)
    | _, Empty -> node left key right

  (** A node over trees whose heights differ by at most three. *)
  let[@inline] balance left key right =
    let l = height left and r = height right in
    if l > r + 2 || r > l + 2 then rotate left key right else Node { left; key; right; height = 1 + max l r }

  let rec add_least key = function Empty -> singleton key | Node n -> balance (add_least key n.left) n.key n.right

  let rec add_greatest key = function
    | Empty -> singleton key
    | Node n -> balance n.left n.key (add_greatest key n.right)

  (** A tree over two of any heights. *)
  let rec join left key right =
    match (left, right) with
    | Empty, _ -> add_least key right
    | _, Empty -> add_greatest key left
    | Node l, Node r ->
        if l.height > r.height + 2 then balance l.left l.key (join l.right key right)
        else if r.height > l.height + 2 then balance (join left key r.left) r.key r.right
        else node left key right

  let rec min_elt = function Empty -> raise Not_found | Node { left = Empty; key; _ } -> key | Node n -> min_elt n.left

  let rec max_elt = function
    | Empty -> raise Not_found
    | Node { right = Empty; key; _ } -> key
    | Node n -> max_elt n.right

  let min_elt_opt = function Empty -> None | set -> Some (min_elt set)
  let max_elt_opt = function Empty -> None | set -> Some (max_elt set)
  let choose = min_elt
  let choose_opt = min_elt_opt

  let rec remove_least = function
    | Empty -> Empty
    | Node { left = Empty; right; _ } -> right
    | Node n -> balance (remove_least n.left) n.key n.right

  (** Puts two trees side by side, with [link] to make the new root. *)
  let[@inline] glue link left right =
    match (left, right) with Empty, set | set, Empty -> set | _ -> link left (min_elt right) (remove_least right)

  let concat left right = glue join left right

  (* Single elements *)

  let is_empty = function Empty -> true | Node _ -> false

  let rec locate key = function
    | Empty -> Empty
    | Node { left; key = here; right; _ } as set ->
        (* Both children are loaded first, so that the choice needs no branch. *)
        let order = Ord.compare key here in
        if order = 0 then set else locate key (if order < 0 then left else right)

  let mem key set = locate key set != Empty
  let found = function Empty -> raise Not_found | Node n -> n.key
  let optional = function Empty -> None | Node n -> Some n.key
  let find key set = found (locate key set)
  let find_opt key set = optional (locate key set)

  let rec first_where p best = function
    | Empty -> best
    | Node n as set -> if p n.key then first_where p set n.left else first_where p best n.right

  let rec last_where p best = function
    | Empty -> best
    | Node n as set -> if p n.key then last_where p set n.right else last_where p best n.left

  let find_first p set = found (first_where p Empty set)
  let find_first_opt p set = optional (first_where p Empty set)
  let find_last p set = found (last_where p Empty set)
  let find_last_opt p set = optional (last_where p Empty set)

  let rec add key = function
    | Empty -> singleton key
    | Node n as set ->
        let order = Ord.compare key n.key in
        if order = 0 then set
        else if order < 0 then
          let left = add key n.left in
          if left == n.left then set else balance left n.key n.right
        else
          let right = add key n.right in
          if right == n.right then set else balance n.left n.key right

  let rec remove key = function
    | Empty -> Empty
    | Node n as set ->
        let order = Ord.compare key n.key in
        if order = 0 then glue balance n.left n.right
        else if order < 0 then
          let left = remove key n.left in
          if left == n.left then set else balance left n.key n.right
        else
          let right = remove key n.right in
          if right == n.right then set else balance n.left n.key right

  (* Two sets *)

  let rec split key = function
    | Empty -> (Empty, false, Empty)
    | Node n ->
        let order = Ord.compare key n.key in
        if order = 0 then (n.left, true, n.right)
        else if order < 0 then
          let below, present, above = split key n.left in
          (below, present, join above n.key n.right)
        else
          let below, present, above = split key n.right in
          (join n.left n.key below, present, above)

  let rec union a b =
    match (a, b) with
    | Empty, set | set, Empty -> set
    | Node x, Node y ->
        if x.height >= y.height then
          if y.height = 1 then add y.key a
          else
            let below, _, above = split x.key b in
            join (union x.left below) x.key (union x.right above)
        else if x.height = 1 then add x.key b
        else
          let below, _, above = split y.key a in
          join (union below y.left) y.key (union above y.right)

  let rec inter a b =
    match (a, b) with
    | Empty, _ | _, Empty -> Empty
    | Node n, _ ->
        let below, present, above = split n.key b in
        let right = inter n.right above in
        let left = inter n.left below in
        if present then join left n.key right else concat left right

  let rec diff a b =
    match (a, b) with
    | Empty, _ | _, Empty -> a
    | Node n, _ ->
        let below, present, above = split n.key b in
        let right = diff n.right above in
        let left = diff n.left below in
        if present then concat left right else join left n.key right

  let rec disjoint a b =
    match (a, b) with
    | Empty, _ | _, Empty -> true
    | Node n, _ ->
        a != b
        &&
        let below, present, above = split n.key b in
        (not present) && disjoint n.left below && disjoint n.right above

  let subset a b =
    (* Whether [left], [key] and [right], which need not be balanced, are all in [set]. *)
    let rec parts_within left key right set =
      match set with
      | Empty -> false
      | Node n ->
          let order = Ord.compare key n.key in
          if order = 0 then within left n.left && within right n.right
          else if order < 0 then parts_within left key Empty n.left && within right set
          else parts_within Empty key right n.right && within left set
    and within a b = match a with Empty -> true | Node n -> parts_within n.left n.key n.right b in
    within a b

  (** What an in-order walk has yet to visit: an element, the subtree beyond it, and the rest. *)
  type cursor = Done | Next of elt * t * cursor

  let rec ascend set rest = match set with Empty -> rest | Node n -> ascend n.left (Next (n.key, n.right, rest))
  let rec descend set rest = match set with Empty -> rest | Node n -> descend n.right (Next (n.key, n.left, rest))

  let compare a b =
    let rec step a b =
      match (a, b) with
      | Done, Done -> 0
      | Done, _ -> -1
      | _, Done -> 1
      | Next (x, a, a_rest), Next (y, b, b_rest) ->
          let order = Ord.compare x y in
          if order <> 0 then order else step (ascend a a_rest) (ascend b b_rest)
    in
    step (ascend a Done) (ascend b Done)

  let equal a b = compare a b = 0

  (* Traversals *)

  let rec iter f = function Empty -> () | Node n -> iter f n.left; f n.key; iter f n.right
  let rec fold f set acc = match set with Empty -> acc | Node n -> fold f n.right (f n.key (fold f n.left acc))
  let rec for_all p = function Empty -> true | Node n -> p n.key && for_all p n.left && for_all p n.right
  let rec exists p = function Empty -> false | Node n -> p n.key || exists p n.left || exists p n.right
  let cardinal set = fold (fun _ count -> count + 1) set 0

  let rec filter p = function
    | Empty -> Empty
    | Node n as set ->
        let left = filter p n.left in
        let keep = p n.key in
        let right = filter p n.right in
        if not keep then concat left right
        else if left == n.left && right == n.right then set
        else join left n.key right

  let rec partition p = function
    | Empty -> (Empty, Empty)
    | Node n ->
        let left_yes, left_no = partition p n.left in
        let yes = p n.key in
        let right_yes, right_no = partition p n.right in
        if yes then (join left_yes n.key right_yes, concat left_no right_no)
        else (concat left_yes right_yes, join left_no n.key right_no)

  (** [join] for parts that may be out of order. *)
  let rejoin left key right =
    if
      (is_empty left || Ord.compare (max_elt left) key < 0)
      && (is_empty right || Ord.compare key (min_elt right) < 0)
    then join left key right
    else union left (add key right)

  let rec filter_map f = function
    | Empty -> Empty
    | Node n as set -> (
        let left = filter_map f n.left in
        let image = f n.key in
        let right = filter_map f n.right in
        match image with
        | None -> glue rejoin left right
        | Some key -> if left == n.left && key == n.key && right == n.right then set else rejoin left key right)

  let map f set = filter_map (fun key -> Some (f key)) set

  (* Conversions *)

  let elements set =
    let rec onto list = function Empty -> list | Node n -> onto (n.key :: onto list n.right) n.left in
    onto [] set

  let to_list = elements

  (** A tree of the first [count] elements of a sorted list, and the others. *)
  let rec build count list =
    match (count, list) with
    | 1, x :: rest -> (singleton x, rest)
    | 2, x :: y :: rest -> (node (singleton x) y Empty, rest)
    | 0, _ | _, [] -> (Empty, list)
    | _ -> (
        match build (count / 2) list with
        | left, key :: rest ->
            let right, rest = build (count - (count / 2) - 1) rest in
            (node left key right, rest)
        | short -> short)

  let of_list list =
    if List.compare_length_with list 5 <= 0 then List.fold_left (fun set key -> add key set) Empty list
    else
      let sorted = List.sort_uniq Ord.compare list in
      fst (build (List.length sorted) sorted)

  let rec walk enter cursor () =
    match cursor with Done -> Seq.Nil | Next (key, beyond, rest) -> Seq.Cons (key, walk enter (enter beyond rest))

  let to_seq set = walk ascend (ascend set Done)
  let to_rev_seq set = walk descend (descend set Done)

  let to_seq_from low set =
    let rec seek rest = function
      | Empty -> rest
      | Node n ->
          let order = Ord.compare n.key low in
          if order < 0 then seek rest n.right
          else seek (Next (n.key, n.right, rest)) (if order = 0 then Empty else n.left)
    in
    walk ascend (seek Done set)

  let add_seq seq set = Seq.fold_left (fun set key -> add key set) set seq
  let of_seq seq = add_seq seq Empty
end
