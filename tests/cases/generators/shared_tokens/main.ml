(* One menhir stanza makes only the tokens, and another uses them. *)
let () = print_int (Grammar.whole (fun _ -> Tokens.INT 7) (Lexing.from_string ""))
