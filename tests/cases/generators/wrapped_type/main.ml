(* A rule of the grammar has a type from a wrapped library. *)
let () =
  let (Syntax.Tree.Leaf n) = Grammar.whole (fun _ -> Grammar.INT 7) (Lexing.from_string "") in
  print_int n
