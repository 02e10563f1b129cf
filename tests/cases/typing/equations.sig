type _ ty = Int : int ty | Pair : 'a ty * 'b ty -> ('a * 'b) ty
type (_, _) eq = Refl : ('a, 'a) eq
type dyn = Dyn : 'a ty * 'a -> dyn
type state = S
type (_, _) steps =
    Stop : (unit, 'b) steps
  | Step : ('a, 'b) steps -> ('b -> 'a, 'b) steps
type empty = |
val default : 'a ty -> 'a
val cast : ('a, 'b) eq -> 'a -> 'b
val size : dyn -> int
val count : ('a, state) steps -> int
val only : int ty -> unit
val unwrap : ('a, empty) result -> 'a
val through : 'a ty -> 'a -> 'a
val top : 's list -> 's list -> int
val next : 's option -> 's option -> int
type ('a, 'self) visitor = 'self constraint 'self = < int : int -> 'a; .. >
val visit : 'a ty -> ('b, < int : int -> 'b; .. >) visitor -> 'a -> 'b option
