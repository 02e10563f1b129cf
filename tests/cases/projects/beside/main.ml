let () = print_endline "main"; Printf.printf "%d %s\n" (Counter.next ()) (Shape.name (Kinds.Square 2)); print_endline Extra.word
