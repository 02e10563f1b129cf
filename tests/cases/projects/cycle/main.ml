let () = print_int Even.zero
