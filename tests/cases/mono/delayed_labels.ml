(* A partial application runs the function on its first arguments, unless they are all optional. *)
let optional ?a = ignore a; print_string "a"; fun ~b -> print_string "b"; fun ~c -> b + c
let labelled ~a = print_string "a"; fun ~b -> print_string "b"; fun ~c -> a + b + c
let () =
  let f = optional ~a:1 ~c:2 in
  print_string "|";
  let g = labelled ~a:1 ~c:2 in
  print_string "|";
  let x = f ~b:3 in
  Printf.printf " %d %d\n" x (g ~b:3)
