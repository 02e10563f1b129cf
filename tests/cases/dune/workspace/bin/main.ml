(* A library of another project in the workspace is found, and is initialised first. *)
let mark = Helper.mark
let () = print_endline (Greeting.text ^ mark)
