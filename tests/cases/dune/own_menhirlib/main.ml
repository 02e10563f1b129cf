(* A `menhirLib` in the tree is used. *)
let () = print_int MenhirLib.answer
