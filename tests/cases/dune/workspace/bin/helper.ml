let () = print_endline "helper"
let mark = "!"
