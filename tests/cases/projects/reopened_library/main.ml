(* A file hides a module of `Stdlib` only until that is opened again. *)
let () = Printf.printf "%d %d " (List.length []) Stdlib.(List.length [])

open Stdlib

let () = print_int (List.length [])
