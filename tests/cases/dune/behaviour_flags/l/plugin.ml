let () = print_string "registered "
