type 'a t = unit -> 'a node
and +'a node = Nil | Cons of 'a * 'a t

(* Consuming *)

let is_empty seq = match seq () with Nil -> true | Cons _ -> false
let uncons seq = match seq () with Nil -> None | Cons (x, rest) -> Some (x, rest)
let rec iter f seq = match seq () with Nil -> () | Cons (x, rest) -> f x; iter f rest
let rec fold_left f acc seq = match seq () with Nil -> acc | Cons (x, rest) -> fold_left f (f acc x) rest
let length seq = fold_left (fun n _ -> n + 1) 0 seq

let fold_lefti f acc seq =
  let rec from i acc seq = match seq () with Nil -> acc | Cons (x, rest) -> from (i + 1) (f acc i x) rest in
  from 0 acc seq

let iteri f seq = fold_lefti (fun () i x -> f i x) () seq
let rec for_all p seq = match seq () with Nil -> true | Cons (x, rest) -> p x && for_all p rest
let rec exists p seq = match seq () with Nil -> false | Cons (x, rest) -> p x || exists p rest

let find_mapi f seq =
  let rec from i seq =
    match seq () with
    | Nil -> None
    | Cons (x, rest) -> ( match f i x with None -> from (i + 1) rest | found -> found)
  in
  from 0 seq

let find_map f seq = find_mapi (fun _ x -> f x) seq
let find p seq = find_mapi (fun _ x -> if p x then Some x else None) seq
let find_index p seq = find_mapi (fun i x -> if p x then Some i else None) seq

let rec fold_left2 f acc a b =
  match a () with
  | Nil -> acc
  | Cons (x, a) -> ( match b () with Nil -> acc | Cons (y, b) -> fold_left2 f (f acc x y) a b)

let iter2 f a b = fold_left2 (fun () x y -> f x y) () a b

let rec exists2 p a b =
  match a () with
  | Nil -> false
  | Cons (x, a) -> ( match b () with Nil -> false | Cons (y, b) -> p x y || exists2 p a b)

let for_all2 p a b = not (exists2 (fun x y -> not (p x y)) a b)

let rec compare cmp a b =
  let first = a () in
  match (first, b ()) with
  | Nil, Nil -> 0
  | Nil, Cons _ -> -1
  | Cons _, Nil -> 1
  | Cons (x, a), Cons (y, b) ->
      let order = cmp x y in
      if order <> 0 then order else compare cmp a b

let equal same a b = compare (fun x y -> if same x y then 0 else 1) a b = 0

(* Building *)

let empty () = Nil
let return x () = Cons (x, empty)
let cons x rest () = Cons (x, rest)

let init count f =
  let rec from i () = if i < count then Cons (f i, from (i + 1)) else Nil in
  if count < 0 then invalid_arg "Seq.init";
  from 0

let rec unfold f state () = match f state with None -> Nil | Some (x, state) -> Cons (x, unfold f state)
let rec repeat x () = Cons (x, repeat x)
let rec forever f () = Cons (f (), forever f)
let rec ints i () = Cons (i, ints (i + 1))
let rec append a b () = match a () with Nil -> b () | Cons (x, rest) -> Cons (x, append rest b)

let cycle seq () =
  let rec again () = append seq again () in
  match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, append rest again)

let iterate f x =
  let rec after x () = let y = f x in Cons (y, after y) in
  cons x (after x)

(* Transforming *)

let rec map f seq () = match seq () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)

let mapi f seq =
  let rec from i seq () = match seq () with Nil -> Nil | Cons (x, rest) -> Cons (f i x, from (i + 1) rest) in
  from 0 seq

let rec filter p seq () =
  match seq () with Nil -> Nil | Cons (x, rest) -> if p x then Cons (x, filter p rest) else filter p rest ()

let rec filter_map f seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) -> ( match f x with None -> filter_map f rest () | Some y -> Cons (y, filter_map f rest))

let scan f state seq =
  let rec after state seq () =
    match seq () with
    | Nil -> Nil
    | Cons (x, rest) -> let state = f state x in Cons (state, after state rest)
  in
  cons state (after state seq)

let take count seq =
  let rec first n seq () =
    if n = 0 then Nil else match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, first (n - 1) rest)
  in
  if count < 0 then invalid_arg "Seq.take";
  first count seq

let drop count seq =
  let rec skip n seq = match seq () with Cons (_, rest) when n > 0 -> skip (n - 1) rest | node -> node in
  if count < 0 then invalid_arg "Seq.drop";
  if count = 0 then seq else fun () -> skip count seq

let rec take_while p seq () = match seq () with Cons (x, rest) when p x -> Cons (x, take_while p rest) | _ -> Nil
let rec drop_while p seq () = match seq () with Cons (x, rest) when p x -> drop_while p rest () | node -> node

let rec group same seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) -> Cons (cons x (take_while (same x) rest), group same (drop_while (same x) rest))

external force : 'a lazy_t -> 'a = "%lazy_force"

let rec memoize seq =
  let node = lazy (match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, memoize rest)) in
  fun () -> force node

exception Forced_twice

let rec once seq =
  let used = ref false in
  fun () ->
    if !used then raise Forced_twice;
    used := true;
    match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, once rest)

(* Combining *)

let flat_map f seq =
  let rec join part seq () =
    match part () with
    | Cons (y, part) -> Cons (y, join part seq)
    | Nil -> ( match seq () with Nil -> Nil | Cons (x, rest) -> join (f x) rest ())
  in
  join empty seq

let concat_map = flat_map
let concat seqs = flat_map (fun seq -> seq) seqs

let rec map2 f a b () =
  match a () with
  | Nil -> Nil
  | Cons (x, a) -> ( match b () with Nil -> Nil | Cons (y, b) -> Cons (f x y, map2 f a b))

let zip a b = map2 (fun x y -> (x, y)) a b
let rec interleave a b () = match a () with Nil -> b () | Cons (x, rest) -> Cons (x, interleave b rest)

let sorted_merge cmp a b () =
  let rec merge first second =
    match (first, second) with
    | Nil, node | node, Nil -> node
    | Cons (x, a), Cons (y, b) ->
        if cmp x y <= 0 then Cons (x, fun () -> merge (a ()) second) else Cons (y, fun () -> merge first (b ()))
  in
  let first = a () in
  merge first (b ())

let unzip pairs = (map fst pairs, map snd pairs)
let split = unzip

let partition_map f seq =
  ( filter_map (fun x -> match f x with Either.Left y -> Some y | Right _ -> None) seq,
    filter_map (fun x -> match f x with Either.Right z -> Some z | Left _ -> None) seq )

let partition p seq = (filter p seq, filter (fun x -> not (p x)) seq)

(** The heads and the tails of those rows that are not empty. *)
let behead rows = unzip (filter_map uncons rows)

let rec transpose rows () =
  let heads, tails = behead rows in
  if is_empty heads then (assert (is_empty tails); Nil) else Cons (heads, transpose tails)

(* Walks the diagonals of the table of results, so that either side may be infinite. *)
let map_product f a b =
  let rec diagonals started rows () =
    match rows () with
    | Nil -> transpose started ()
    | Cons (row, rows) -> (
        let heads, tails = behead started in
        match row () with
        | Nil -> Cons (heads, diagonals tails rows)
        | Cons (x, row) -> Cons (cons x heads, diagonals (cons row tails) rows))
  in
  concat (diagonals empty (map (fun x -> map (fun y -> f x y) b) a))

let product a b = map_product (fun x y -> (x, y)) a b
let rec of_dispenser next () = match next () with None -> Nil | Some x -> Cons (x, of_dispenser next)

let to_dispenser seq =
  let remaining = ref seq in
  fun () -> match !remaining () with Nil -> None | Cons (x, rest) -> remaining := rest; Some x
