(* A record of floats reads what it stores. *)
type point = { x : float }
let rec p = { x = f } and f = 1.5
