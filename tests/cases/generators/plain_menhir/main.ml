let () = List.iter (Printf.printf "%d\n") (Parser.lines Lexer.token (Lexing.from_string "2 * 3 + 1;"))
