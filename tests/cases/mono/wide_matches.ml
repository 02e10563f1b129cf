(* Or-patterns that would multiply, guards that write to the matched value, and forcing in order. *)
let odd_digits = function
  | (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3),
    (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3), (1 | 3) -> true
  | _ -> false
let () = Printf.printf "%b\n" (odd_digits (1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3))
let first_pair = function
  | 1, 1, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _ -> 0
  | _, _, 1, 1, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _ -> 1
  | _, _, _, _, 1, 1, _, _, _, _, _, _, _, _, _, _, _, _, _, _ -> 2
  | _, _, _, _, _, _, 1, 1, _, _, _, _, _, _, _, _, _, _, _, _ -> 3
  | _, _, _, _, _, _, _, _, 1, 1, _, _, _, _, _, _, _, _, _, _ -> 4
  | _, _, _, _, _, _, _, _, _, _, 1, 1, _, _, _, _, _, _, _, _ -> 5
  | _, _, _, _, _, _, _, _, _, _, _, _, 1, 1, _, _, _, _, _, _ -> 6
  | _, _, _, _, _, _, _, _, _, _, _, _, _, _, 1, 1, _, _, _, _ -> 7
  | _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, 1, 1, _, _ -> 8
  | _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, 1, 1 -> 9
  | _ -> -1
let () = Printf.printf "%d\n" (first_pair (1, 0, 0, 1, 1, 0, 0, 0, 1, 0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1))
let retried = function (x, _ | _, x) when (Printf.printf "guard %d\n" x; x > 5) -> "big" | _ -> "small"
let () = print_endline (retried (1, 9))
type box = { mutable item : float option }
let stale b = match b with { item = None } -> 0. | _ when (b.item <- None; false) -> 1. | { item = Some x } -> x
let () = match stale { item = Some 2.5 } with _ -> print_endline "survived" | exception Match_failure _ -> print_endline "survived"
exception First of int
exception Second = First
let which = function First 0 -> "zero" | Second 1 -> "one" | First _ -> "many" | _ -> "other"
let () = print_endline (String.concat " " (List.map which [ Second 0; First 1; Second 2; Exit ]))
let sign = function 0. -> "zero" | 1. -> "one" | _ -> "other"
let () = print_endline (String.concat " " (List.map sign [ -0.; 1.; nan ]))
let () = match List.assoc 1 [] with 0 | (exception Not_found) -> print_endline "none" | _ -> print_endline "some"
