val f : a:int -> b:int -> int
val partial : a:int -> int
val unlabelled : int
val g : ?x:int -> ?y:int -> unit -> int
val erased : int list
val piped : int
val passed : ?y:int -> unit -> int
val unknown : (a:int -> b:int -> 'a) -> 'a
val first : unit -> int
val second : ?flag:bool -> unit -> int
