let () = Printf.printf "first %d\n" (Queue.length (Queue.create ()))
