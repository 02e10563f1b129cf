let () = print_string "early "
let v = 1
