let () = List.iter (Printf.printf "%d\n") (Parser.lines Lexer.token (Lexing.from_string "1 + 2 * 3; + +; 40 + 2;"))
