(* The flags come from a file, and open a module. *)
let () = print_int (succ 1)
