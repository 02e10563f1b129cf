let _ = Lexer.token
