let () =
  print_string "a";

let x = 1
