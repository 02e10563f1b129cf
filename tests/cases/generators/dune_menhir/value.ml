type t = Int of int
let to_int (Int n) = n
