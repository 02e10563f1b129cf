(* The source type of a coercion chooses constructors and fields, and drops optional parameters. *)

module M = struct type t = { x : int } end
type t = A | B
type u = A | C

let f ?(by = 1) x = x + by
let r = ({ x = 1 } : M.t :> M.t)
let c = (A : t :> t)
let g = (f : int -> int :> int -> int)
let () = Printf.printf "%d %d" r.x (g 1)
