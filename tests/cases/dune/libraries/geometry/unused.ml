let () = print_endline "not linked"
