type 'a t = 'a list = [] | ( :: ) of 'a * 'a list

let length list =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  count 0 list

let rec compare_lengths a b =
  match (a, b) with [], [] -> 0 | [], _ -> -1 | _, [] -> 1 | _ :: a, _ :: b -> compare_lengths a b

let rec compare_length_with list n =
  match list with [] -> compare 0 n | _ :: rest -> if n <= 0 then 1 else compare_length_with rest (n - 1)

let is_empty = function [] -> true | _ :: _ -> false
let cons x list = x :: list
let hd = function [] -> failwith "hd" | x :: _ -> x
let tl = function [] -> failwith "tl" | _ :: rest -> rest
let rec skip n = function _ :: rest when n > 0 -> skip (n - 1) rest | list -> list

let nth list n =
  if n < 0 then invalid_arg "List.nth";
  match skip n list with [] -> failwith "nth" | x :: _ -> x

let nth_opt list n =
  if n < 0 then invalid_arg "List.nth";
  match skip n list with [] -> None | x :: _ -> Some x

let rec rev_append front back = match front with [] -> back | x :: rest -> rev_append rest (x :: back)
let rev list = rev_append list []

let init count f =
  let rec from i = if i = count then [] else let x = f i in x :: from (i + 1) in
  if count < 0 then invalid_arg "List.init";
  from 0

let append = ( @ )

let concat lists =
  let rec join list lists =
    match (list, lists) with
    | x :: rest, _ -> x :: join rest lists
    | [], [] -> []
    | [], list :: lists -> join list lists
  in
  join [] lists

let flatten = concat

let rec equal same a b =
  match (a, b) with [], [] -> true | x :: a, y :: b -> same x y && equal same a b | _ -> false

(* Iterators *)

let rec iter f = function [] -> () | x :: rest -> f x; iter f rest

let iteri f list =
  let rec from i = function [] -> () | x :: rest -> f i x; from (i + 1) rest in
  from 0 list

let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest

let mapi f list =
  let rec from i = function [] -> [] | x :: rest -> let y = f i x in y :: from (i + 1) rest in
  from 0 list

let rec fold_left f acc = function [] -> acc | x :: rest -> fold_left f (f acc x) rest
let rec fold_right f list acc = match list with [] -> acc | x :: rest -> f x (fold_right f rest acc)
let rev_map f list = fold_left (fun acc x -> f x :: acc) [] list

let rec filter_map f = function
  | [] -> []
  | x :: rest -> ( match f x with None -> filter_map f rest | Some y -> y :: filter_map f rest)

let concat_map f list =
  let rec join part list =
    match (part, list) with
    | y :: part, _ -> y :: join part list
    | [], [] -> []
    | [], x :: rest -> join (f x) rest
  in
  join [] list

let fold_left_map f acc list =
  let rec walk acc results = function
    | [] -> (acc, rev results)
    | x :: rest ->
        let acc, y = f acc x in
        walk acc (y :: results) rest
  in
  walk acc [] list

(* Iterators on two lists *)

let rec iter2 f a b =
  match (a, b) with [], [] -> () | x :: a, y :: b -> f x y; iter2 f a b | _ -> invalid_arg "List.iter2"

(* OCaml takes the pairs two at a time, and sees that the lengths differ before it maps either. *)
let rec map2 f a b =
  match (a, b) with
  | [], [] -> []
  | [ x ], [ y ] -> [ f x y ]
  | x :: x' :: a, y :: y' :: b ->
      let z = f x y in
      let z' = f x' y' in
      z :: z' :: map2 f a b
  | _ -> invalid_arg "List.map2"

let rec fold_pairs name f acc a b =
  match (a, b) with [], [] -> acc | x :: a, y :: b -> fold_pairs name f (f acc x y) a b | _ -> invalid_arg name

let fold_left2 f acc a b = fold_pairs "List.fold_left2" f acc a b
let rev_map2 f a b = fold_pairs "List.rev_map2" (fun acc x y -> f x y :: acc) [] a b

let rec fold_right2 f a b acc =
  match (a, b) with
  | [], [] -> acc
  | x :: a, y :: b -> f x y (fold_right2 f a b acc)
  | _ -> invalid_arg "List.fold_right2"

(* Scanning and searching *)

let rec for_all p = function [] -> true | x :: rest -> p x && for_all p rest
let rec exists p = function [] -> false | x :: rest -> p x || exists p rest

let rec for_all2 p a b =
  match (a, b) with
  | [], [] -> true
  | x :: a, y :: b -> p x y && for_all2 p a b
  | _ -> invalid_arg "List.for_all2"

let rec exists2 p a b =
  match (a, b) with
  | [], [] -> false
  | x :: a, y :: b -> p x y || exists2 p a b
  | _ -> invalid_arg "List.exists2"

let rec mem x = function [] -> false | y :: rest -> compare y x = 0 || mem x rest
let rec memq x = function [] -> false | y :: rest -> y == x || memq x rest
let rec find p = function [] -> raise Not_found | x :: rest -> if p x then x else find p rest
let rec find_opt p = function [] -> None | x :: rest -> if p x then Some x else find_opt p rest

let rec find_map f = function
  | [] -> None
  | x :: rest -> ( match f x with None -> find_map f rest | found -> found)

let find_mapi f list =
  let rec from i = function
    | [] -> None
    | x :: rest -> ( match f i x with None -> from (i + 1) rest | found -> found)
  in
  from 0 list

let find_index p list = find_mapi (fun i x -> if p x then Some i else None) list
let rec filter p = function [] -> [] | x :: rest -> if p x then x :: filter p rest else filter p rest
let find_all = filter

let filteri p list =
  let rec from i = function
    | [] -> []
    | x :: rest -> if p i x then x :: from (i + 1) rest else from (i + 1) rest
  in
  from 0 list

let take count list =
  let rec first n = function x :: rest when n > 0 -> x :: first (n - 1) rest | _ -> [] in
  if count < 0 then invalid_arg "List.take";
  first count list

let drop count list = if count < 0 then invalid_arg "List.drop" else skip count list
let rec take_while p = function x :: rest when p x -> x :: take_while p rest | _ -> []
let rec drop_while p = function x :: rest when p x -> drop_while p rest | list -> list

let partition p list =
  let rec sort yes no = function
    | [] -> (rev yes, rev no)
    | x :: rest -> if p x then sort (x :: yes) no rest else sort yes (x :: no) rest
  in
  sort [] [] list

let partition_map f list =
  let rec sort lefts rights = function
    | [] -> (rev lefts, rev rights)
    | x :: rest -> (
        match f x with
        | Either.Left y -> sort (y :: lefts) rights rest
        | Either.Right z -> sort lefts (z :: rights) rest)
  in
  sort [] [] list

(* Association lists *)

let rec assoc key = function
  | [] -> raise Not_found
  | (k, v) :: rest -> if compare k key = 0 then v else assoc key rest

let rec assoc_opt key = function
  | [] -> None
  | (k, v) :: rest -> if compare k key = 0 then Some v else assoc_opt key rest

let rec assq key = function [] -> raise Not_found | (k, v) :: rest -> if k == key then v else assq key rest
let rec assq_opt key = function [] -> None | (k, v) :: rest -> if k == key then Some v else assq_opt key rest
let rec mem_assoc key = function [] -> false | (k, _) :: rest -> compare k key = 0 || mem_assoc key rest
let rec mem_assq key = function [] -> false | (k, _) :: rest -> k == key || mem_assq key rest
let rec remove_first p = function [] -> [] | x :: rest -> if p x then rest else x :: remove_first p rest
let remove_assoc key list = remove_first (fun (k, _) -> compare k key = 0) list
let remove_assq key list = remove_first (fun (k, _) -> k == key) list
let split pairs = (map fst pairs, map snd pairs)

let rec combine a b =
  match (a, b) with [], [] -> [] | x :: a, y :: b -> (x, y) :: combine a b | _ -> invalid_arg "List.combine"

(* Sorting *)

let rec merge cmp a b =
  match (a, b) with
  | [], rest | rest, [] -> rest
  | x :: a', y :: b' -> if cmp x y <= 0 then x :: merge cmp a' b else y :: merge cmp a b'

(* A top-down merge sort. Merging onto an accumulator reverses the order, so the levels alternate between
   rising and falling runs. Programs can see the sequence of comparisons, and it is OCaml's. *)
let[@inline] merge_sort ~unique cmp list =
  let rec merge_rising a b acc =
    match (a, b) with
    | [], rest | rest, [] -> rev_append rest acc
    | x :: a', y :: b' ->
        let order = cmp x y in
        if unique && order = 0 then merge_rising a' b' (x :: acc)
        else if order <= 0 then merge_rising a' b (x :: acc)
        else merge_rising a b' (y :: acc)
  in
  let rec merge_falling a b acc =
    match (a, b) with
    | [], rest | rest, [] -> rev_append rest acc
    | x :: a', y :: b' ->
        let order = cmp x y in
        if unique && order = 0 then merge_falling a' b' (x :: acc)
        else if order > 0 then merge_falling a' b (x :: acc)
        else merge_falling a b' (y :: acc)
  in
  let precedes rising order = if rising then order <= 0 else order > 0 in
  let two rising x y =
    let order = cmp x y in
    if unique && order = 0 then [ x ] else if precedes rising order then [ x; y ] else [ y; x ]
  in
  let three rising x y z =
    let order = cmp x y in
    if unique && order = 0 then two rising y z
    else if precedes rising order then
      let order = cmp y z in
      if unique && order = 0 then [ x; y ]
      else if precedes rising order then [ x; y; z ]
      else
        let order = cmp x z in
        if unique && order = 0 then [ x; y ] else if precedes rising order then [ x; z; y ] else [ z; x; y ]
    else
      let order = cmp x z in
      if unique && order = 0 then [ y; x ]
      else if precedes rising order then [ y; x; z ]
      else
        let order = cmp y z in
        if unique && order = 0 then [ y; x ] else if precedes rising order then [ y; z; x ] else [ z; y; x ]
  in
  let rec run rising count list =
    match list with
    | x :: y :: rest when count = 2 -> (two rising x y, rest)
    | x :: y :: z :: rest when count = 3 -> (three rising x y z, rest)
    | _ ->
        let half = count lsr 1 in
        let a, rest = run (not rising) half list in
        let b, rest = run (not rising) (count - half) rest in
        ((if rising then merge_falling a b [] else merge_rising a b []), rest)
  in
  match list with [] | [ _ ] -> list | _ -> fst (run true (length list) list)

let stable_sort cmp list = merge_sort ~unique:false cmp list
let sort = stable_sort
let fast_sort = stable_sort
let sort_uniq cmp list = merge_sort ~unique:true cmp list

let rec compare cmp a b =
  match (a, b) with
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
  | x :: a, y :: b ->
      let order = cmp x y in
      if order <> 0 then order else compare cmp a b

let rec to_seq list () = match list with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, to_seq rest)
let rec of_seq seq = match seq () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: of_seq rest
