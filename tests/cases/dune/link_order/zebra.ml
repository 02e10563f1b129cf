let () = print_string "zebra "
let v = 1
