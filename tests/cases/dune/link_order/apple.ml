let () = print_string "apple "
let v = 1
