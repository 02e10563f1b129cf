let () = print_endline "linked, though nothing names it"
