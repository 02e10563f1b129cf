(* AVL trees in which the heights of siblings may differ by two. The shapes are OCaml's, because structural
   comparison, hashing and the order of callbacks all reveal them. *)

(* A unit's own name means its interface, so a signature is written only there. *)
module type OrderedType = Map.OrderedType
module type S = Map.S

module Make (Ord : OrderedType) = struct
  type key = Ord.t
  type 'a t = Empty | Node of { left : 'a t; key : key; data : 'a; right : 'a t; height : int }

  (* Shapes *)

  let[@inline] height = function Empty -> 0 | Node n -> n.height

  let[@inline] node left key data right =
    Node { left; key; data; right; height = 1 + max (height left) (height right) }

  let empty = Empty
  let singleton key data = Node { left = Empty; key; data; right = Empty; height = 1 }

  let[@inline never] rotate left key data right =
    match (left, right) with
    | Node l, _ when l.height > height right -> (
        match l.right with
        | Node inner when inner.height > height l.left ->
            node (node l.left l.key l.data inner.left) inner.key inner.data (node inner.right key data right)
        | inner -> node l.left l.key l.data (node inner key data right))
    | _, Node r -> (
        match r.left with
        | Node inner when inner.height > height r.right ->
            node (node left key data inner.left) inner.key inner.data (node inner.right r.key r.data r.right)
        | inner -> node (node left key data inner) r.key r.data r.right)
    | _, Empty -> node left key data right

  (** A node over trees whose heights differ by at most three. *)
  let[@inline] balance left key data right =
    let l = height left and r = height right in
    if l > r + 2 || r > l + 2 then rotate left key data right
    else Node { left; key; data; right; height = 1 + max l r }

  let rec add_least key data = function
    | Empty -> singleton key data
    | Node n -> balance (add_least key data n.left) n.key n.data n.right

  let rec add_greatest key data = function
    | Empty -> singleton key data
    | Node n -> balance n.left n.key n.data (add_greatest key data n.right)

  (** A tree over two of any heights. *)
  let rec join left key data right =
    match (left, right) with
    | Empty, _ -> add_least key data right
    | _, Empty -> add_greatest key data left
    | Node l, Node r ->
        if l.height > r.height + 2 then balance l.left l.key l.data (join l.right key data right)
        else if r.height > l.height + 2 then balance (join left key data r.left) r.key r.data r.right
        else node left key data right

  let rec least = function Node { left = Node _ as left; _ } -> least left | map -> map
  let rec greatest = function Node { right = Node _ as right; _ } -> greatest right | map -> map

  let rec remove_least = function
    | Empty -> Empty
    | Node { left = Empty; right; _ } -> right
    | Node n -> balance (remove_least n.left) n.key n.data n.right

  (** Puts two trees side by side, with [link] to make the new root. *)
  let[@inline] glue link left right =
    match (left, least right) with
    | Empty, _ -> right
    | _, Empty -> left
    | _, Node first -> link left first.key first.data (remove_least right)

  let concat left right = glue join left right
  let merge_siblings left right = glue balance left right

  let join_if left key data right =
    match data with Some data -> join left key data right | None -> concat left right

  (* Searching *)

  let is_empty = function Empty -> true | Node _ -> false

  let rec locate key = function
    | Empty -> Empty
    | Node { left; key = here; right; _ } as map ->
        (* Both children are loaded first, so that the choice needs no branch. *)
        let order = Ord.compare key here in
        if order = 0 then map else locate key (if order < 0 then left else right)

  let mem key map = locate key map != Empty
  let find key map = match locate key map with Empty -> raise Not_found | Node n -> n.data
  let find_opt key map = match locate key map with Empty -> None | Node n -> Some n.data

  let rec first_where p best = function
    | Empty -> best
    | Node n as map -> if p n.key then first_where p map n.left else first_where p best n.right

  let rec last_where p best = function
    | Empty -> best
    | Node n as map -> if p n.key then last_where p map n.right else last_where p best n.left

  let found = function Empty -> raise Not_found | Node n -> (n.key, n.data)
  let optional = function Empty -> None | Node n -> Some (n.key, n.data)
  let find_first p map = found (first_where p Empty map)
  let find_first_opt p map = optional (first_where p Empty map)
  let find_last p map = found (last_where p Empty map)
  let find_last_opt p map = optional (last_where p Empty map)
  let min_binding map = found (least map)
  let min_binding_opt map = optional (least map)
  let max_binding map = found (greatest map)
  let max_binding_opt map = optional (greatest map)
  let choose = min_binding
  let choose_opt = min_binding_opt

  (* Single bindings *)

  let rec add key data = function
    | Empty -> singleton key data
    | Node n as map ->
        let order = Ord.compare key n.key in
        if order = 0 then if n.data == data then map else Node { n with key; data }
        else if order < 0 then
          let left = add key data n.left in
          if left == n.left then map else balance left n.key n.data n.right
        else
          let right = add key data n.right in
          if right == n.right then map else balance n.left n.key n.data right

  let rec update key f = function
    | Empty -> ( match f None with None -> Empty | Some data -> singleton key data)
    | Node n as map ->
        let order = Ord.compare key n.key in
        if order = 0 then
          match f (Some n.data) with
          | None -> merge_siblings n.left n.right
          | Some data -> if n.data == data then map else Node { n with key; data }
        else if order < 0 then
          let left = update key f n.left in
          if left == n.left then map else balance left n.key n.data n.right
        else
          let right = update key f n.right in
          if right == n.right then map else balance n.left n.key n.data right

  let remove key map = update key (fun _ -> None) map
  let add_to_list key x map = update key (function None -> Some [ x ] | Some list -> Some (x :: list)) map

  (* Two maps *)

  let rec split key = function
    | Empty -> (Empty, None, Empty)
    | Node n ->
        let order = Ord.compare key n.key in
        if order = 0 then (n.left, Some n.data, n.right)
        else if order < 0 then
          let below, data, above = split key n.left in
          (below, data, join above n.key n.data n.right)
        else
          let below, data, above = split key n.right in
          (join n.left n.key n.data below, data, above)

  let rec merge f a b =
    match (a, b) with
    | Node n, _ when n.height >= height b ->
        let below, other, above = split n.key b in
        let right = merge f n.right above in
        let data = f n.key (Some n.data) other in
        join_if (merge f n.left below) n.key data right
    | _, Node n ->
        let below, other, above = split n.key a in
        let right = merge f above n.right in
        let data = f n.key other (Some n.data) in
        join_if (merge f below n.left) n.key data right
    | _, Empty -> Empty

  let rec union f a b =
    match (a, b) with
    | Empty, map | map, Empty -> map
    | Node n, Node m when n.height >= m.height ->
        let below, other, above = split n.key b in
        let left = union f n.left below in
        let right = union f n.right above in
        join_if left n.key (match other with None -> Some n.data | Some other -> f n.key n.data other) right
    | _, Node n ->
        let below, other, above = split n.key a in
        let left = union f below n.left in
        let right = union f above n.right in
        join_if left n.key (match other with None -> Some n.data | Some other -> f n.key other n.data) right

  (** What an in-order walk has yet to visit: a binding, the subtree beyond it, and the rest. *)
  type 'a cursor = Done | Next of key * 'a * 'a t * 'a cursor

  let rec ascend map rest =
    match map with Empty -> rest | Node n -> ascend n.left (Next (n.key, n.data, n.right, rest))

  let rec descend map rest =
    match map with Empty -> rest | Node n -> descend n.right (Next (n.key, n.data, n.left, rest))

  let compare cmp a b =
    let rec step a b =
      match (a, b) with
      | Done, Done -> 0
      | Done, _ -> -1
      | _, Done -> 1
      | Next (j, x, a, a_rest), Next (k, y, b, b_rest) ->
          let order = match Ord.compare j k with 0 -> cmp x y | order -> order in
          if order <> 0 then order else step (ascend a a_rest) (ascend b b_rest)
    in
    step (ascend a Done) (ascend b Done)

  let equal same a b = compare (fun x y -> if same x y then 0 else 1) a b = 0

  (* Traversals *)

  let rec iter f = function Empty -> () | Node n -> iter f n.left; f n.key n.data; iter f n.right

  let rec fold f map acc =
    match map with Empty -> acc | Node n -> fold f n.right (f n.key n.data (fold f n.left acc))

  let rec for_all p = function Empty -> true | Node n -> p n.key n.data && for_all p n.left && for_all p n.right
  let rec exists p = function Empty -> false | Node n -> p n.key n.data || exists p n.left || exists p n.right
  let cardinal map = fold (fun _ _ count -> count + 1) map 0

  let rec mapi f = function
    | Empty -> Empty
    | Node { left; key; data; right; height } ->
        let left = mapi f left in
        let data = f key data in
        Node { left; key; data; right = mapi f right; height }

  let map f map = mapi (fun _ data -> f data) map

  let rec filter p = function
    | Empty -> Empty
    | Node n as map ->
        let left = filter p n.left in
        let keep = p n.key n.data in
        let right = filter p n.right in
        if not keep then concat left right
        else if left == n.left && right == n.right then map
        else join left n.key n.data right

  let rec filter_map f = function
    | Empty -> Empty
    | Node n ->
        let left = filter_map f n.left in
        let data = f n.key n.data in
        join_if left n.key data (filter_map f n.right)

  let rec partition p = function
    | Empty -> (Empty, Empty)
    | Node n ->
        let left_yes, left_no = partition p n.left in
        let yes = p n.key n.data in
        let right_yes, right_no = partition p n.right in
        if yes then (join left_yes n.key n.data right_yes, concat left_no right_no)
        else (concat left_yes right_yes, join left_no n.key n.data right_no)

  (* Conversions *)

  let bindings map =
    let rec onto list = function Empty -> list | Node n -> onto ((n.key, n.data) :: onto list n.right) n.left in
    onto [] map

  let to_list = bindings

  let of_list pairs =
    let rec onto map = function [] -> map | (key, data) :: rest -> onto (add key data map) rest in
    onto Empty pairs

  let rec walk enter cursor () =
    match cursor with
    | Done -> Seq.Nil
    | Next (key, data, beyond, rest) -> Seq.Cons ((key, data), walk enter (enter beyond rest))

  let to_seq map = walk ascend (ascend map Done)
  let to_rev_seq map = walk descend (descend map Done)

  let to_seq_from low map =
    let rec seek rest = function
      | Empty -> rest
      | Node n ->
          let order = Ord.compare n.key low in
          if order < 0 then seek rest n.right
          else seek (Next (n.key, n.data, n.right, rest)) (if order = 0 then Empty else n.left)
    in
    walk ascend (seek Done map)

  let add_seq seq map = Seq.fold_left (fun map (key, data) -> add key data map) map seq
  let of_seq seq = add_seq seq Empty
end
