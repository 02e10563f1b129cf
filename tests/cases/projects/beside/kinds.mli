type t = Square of int
