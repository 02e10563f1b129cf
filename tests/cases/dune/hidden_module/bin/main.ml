let _ = Square.side
