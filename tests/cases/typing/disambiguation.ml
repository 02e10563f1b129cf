module M = struct
  type t = A | B
  type r = { x : int; y : int }
end

type u = A | C
type r = { x : string }

let a : M.t = A
let f (t : M.t) = match t with A -> 0 | B -> 1
let x (r : M.r) = r.x
let y = { M.x = 1; y = 2 }
let latest r = r.x
let rec early () = late B
and late (t : M.t) : int = if t = A then 0 else early ()
