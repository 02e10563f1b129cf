let () = print_int Helpr.value
