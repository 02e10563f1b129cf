(* Under `-linkall` too, a library's own `String` hides the standard one from its siblings. *)
let () = print_int Shelf.A.size
