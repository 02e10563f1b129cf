let _ = Parser.start
