(* A polymorphic field may expand to a raw parameter of its record. *)

type ('a, 'b) const = 'b
type 'b r = { f : 'a. ('a, 'b) const }
let r = { f = float_of_string "1.5" }
let x = float_of_string "2.5"
let s = { f = x }
let () = print_float r.f; print_float s.f
