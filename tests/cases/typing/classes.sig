class point :
  int ->
  object ('a)
    val mutable x : int
    method copy : 'a
    method move : int -> unit
    method private twice : int
    method x : int
  end
class virtual shape :
  object method virtual area : float method describe : string end
class square :
  float -> object method area : float method describe : string end
class ['a] stack :
  object
    val mutable items : 'a list
    method fold : ('b -> 'a -> 'b) -> 'b -> 'b
    method push : 'a -> unit
  end
class type named = object method name : string end
class person : ?name:string -> unit -> named
class even : object method next : odd end
and odd : object method next : even end
val shapes : shape list
val name : #named -> string
val total : int stack -> int
