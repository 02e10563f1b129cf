val f8 : [< `A | `B of int ] -> int
val f9 : [> `A ] * [> `B ] -> int
val f10 : [< `A | `B ] * bool -> int
val v2 : [> `A ] -> int
val v3 : [< `A | `B ] option -> int
val v4 : [< `A | `B ] * [< `A | `B ] -> int
