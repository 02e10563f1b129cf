let () = print_endline Queue.length
