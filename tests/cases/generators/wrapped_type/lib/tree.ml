type t = Leaf of int
