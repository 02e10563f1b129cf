type t = int
type t = float
