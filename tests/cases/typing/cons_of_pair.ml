(* List syntax also fits a `( :: )` whose one argument is a pair. *)

module Plain = struct
  type t = [] | ( :: ) of (float * t)
  let rec sum = function [] -> 0. | [ a; b ] -> a *. b | x :: rest -> x +. sum rest
  let () = print_float (sum (0.5 :: 1. :: [ 2.; 3. ]))
end

module Nonempty = struct
  type 'a t = Last of 'a | ( :: ) of ('a * 'a t)
  let rec last = function Last x -> x | _ :: _ :: rest | _ :: rest -> last rest
  let () = print_string (last (" a" :: " b" :: " c" :: Last " d"))
end
