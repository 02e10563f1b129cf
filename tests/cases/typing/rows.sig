type ab = [ `A | `B of int ]
type 'a seq = [ `Cons of 'a * 'a seq | `Nil ]
val closed : [< `A | `B of int ] -> int
val opened : [> `A ] -> int
val narrowed : [< `A ] -> int
val split : [< `A | `B of int | `C ] -> ([> `A | `B of int ], unit) Either.t
val widened : ab -> [ `A | `B of int | `C ]
val enlarged : [< `A | `B of int ] -> ab
val length : ([< `Cons of 'b * 'a | `Nil ] as 'a) -> int
val counted : int seq -> int
val retyped : (int, 'a) result -> (int * int, 'a) result
val annotated : [< `A ] * int -> [> `A ] * int
val emptied : 'a list -> 'b list
