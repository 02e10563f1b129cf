let total =
  (1 + 2
  * 3

let () = print_int total
