(* An unboxed constructor guards nothing. *)
type t = Loop of t option [@@unboxed]
let rec x = Loop y and y = Some x
