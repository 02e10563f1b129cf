(* dune's long name reaches a module that the library hides. *)
let () = Printf.printf "%d %d\n" Shapes__Inner.secret Shapes.shown
