let f x =
  if x then print_string "a"; print_string "b"
  else ()
