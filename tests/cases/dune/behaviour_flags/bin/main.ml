(* `-linkall` links a module that nothing names, and `-noassert` skips the assertion. *)
let () = assert (Array.length Sys.argv = 9); print_string "done"
