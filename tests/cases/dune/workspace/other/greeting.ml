let () = print_endline "library"
let text = "hello"
