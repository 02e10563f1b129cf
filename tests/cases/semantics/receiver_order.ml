(* The object of a method call is evaluated before the arguments. *)

let p s x = print_string s; x

let () =
  (p "o" (object method m _ _ = () end))#m (p "x" 1) (p "y" 2);
  let r = ref (object method m x = x end) in
  Printf.printf " %d" (!r#m (r := (object method m x = x + 10 end); 1))
