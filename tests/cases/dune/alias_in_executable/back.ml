let () = print_endline "ran"
