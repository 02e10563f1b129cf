(* C code cannot call back into a program, so nothing could ever look a name up. *)
let register _ _ = ()
let register_exception _ _ = ()
