let () = print_string "setup "
let v = 1
