let () = print_int Version.number
