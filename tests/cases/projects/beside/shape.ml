let () = Printf.printf "shape %d\n" (Counter.next ())
let name (Kinds.Square n) = "square " ^ string_of_int n
