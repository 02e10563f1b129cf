let () = print_endline "hidden by the one beside main.ml"
