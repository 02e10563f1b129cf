module Empty : sig end
module Inner : sig type t = A | B val x : char end
type u = A
val opened : char * Inner.t * u
val x : string
val local : string
val again : char
