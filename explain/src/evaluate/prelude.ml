(* The functions of the library that evaluation knows, beyond its primitives. [List.map] is [list_map]. *)

let not b = if b then false else true
let ( && ) a b = if a then b else false
let ( || ) a b = if a then true else b
let ( |> ) x f = f x
let ( @@ ) f x = f x
let fst (a, _) = a
let snd (_, b) = b
let ignore _ = ()
let succ n = n + 1
let pred n = n - 1
let ( ~- ) n = 0 - n
let ( ~-. ) x = -1. *. x
let abs n = if n < 0 then -n else n
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b
let failwith message = raise (Failure message)
let invalid_arg message = raise (Invalid_argument message)
let fun_id x = x
let fun_const x _ = x
let fun_flip f a b = f b a
let option_map f = function None -> None | Some x -> Some (f x)
let option_bind o f = match o with None -> None | Some x -> f x
let rec ( @ ) a b = match a with [] -> b | x :: rest -> x :: (rest @ b)
let list_append = ( @ )
let list_cons x rest = x :: rest
let list_hd = function [] -> failwith "hd" | x :: _ -> x
let list_tl = function [] -> failwith "tl" | _ :: rest -> rest
let rec list_length = function [] -> 0 | _ :: rest -> 1 + list_length rest
let rec list_nth l n = match l with [] -> failwith "nth" | x :: rest -> if n = 0 then x else list_nth rest (n - 1)
let rec list_map f = function [] -> [] | x :: rest -> let y = f x in y :: list_map f rest
let rec list_filter p = function [] -> [] | x :: rest -> if p x then x :: list_filter p rest else list_filter p rest
let rec list_fold_left f a = function [] -> a | x :: rest -> list_fold_left f (f a x) rest
let rec list_fold_right f l a = match l with [] -> a | x :: rest -> f x (list_fold_right f rest a)
let list_rev l = list_fold_left (fun a x -> x :: a) [] l
let list_concat l = list_fold_right ( @ ) l []
let rec list_exists p = function [] -> false | x :: rest -> if p x then true else list_exists p rest
let rec list_for_all p = function [] -> true | x :: rest -> if p x then list_for_all p rest else false
let list_mem x l = list_exists (fun y -> compare x y = 0) l
let rec list_assoc key = function [] -> raise Not_found | (k, v) :: rest -> if compare k key = 0 then v else list_assoc key rest
