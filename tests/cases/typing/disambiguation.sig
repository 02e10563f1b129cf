module M : sig type t = A | B type r = { x : int; y : int; } end
type u = A | C
type r = { x : string; }
val a : M.t
val f : M.t -> int
val x : M.r -> int
val y : M.r
val latest : r -> string
val early : unit -> int
val late : M.t -> int
