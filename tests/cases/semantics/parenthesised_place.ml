(* Parentheses belong to the place that `__POS__` gives. *)

let _, _, first, last =
  ( __POS__ )
let () = Printf.printf "%d %d\n" (first) (last - first)
