val get : < value : 'a; .. > -> 'a
val counter : < next : int >
val pair : 'a -> 'b -> < fst : 'a; snd : 'b >
val narrow : < a : int; b : string > -> < a : int >
val widen : < a : int; b : string > list -> < a : int > list
val identity : < id : 'a. 'a -> 'a >
val both : < id : 'a. 'a -> 'a > -> int * string
val chain : (< next : < next : 'a; .. >; .. > as 'a) -> bool
val revealed : < sum : 'a -> int; x : int > as 'a
