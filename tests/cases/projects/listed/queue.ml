let () = print_endline "queue"
let length = "own"
