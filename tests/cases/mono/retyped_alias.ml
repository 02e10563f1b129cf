(* An alias gives a GADT constructor other types than it was built at. *)

type _ t = Missing : string -> 'a list t | Items : 'a list -> 'a list t
let map (f : float -> int) : float list t -> int list t = function
  | Missing _ as m -> m
  | Items l -> Items (List.map f l)
let () = match map int_of_float (Missing "none") with Missing s -> print_endline s | Items _ -> print_endline "items"
