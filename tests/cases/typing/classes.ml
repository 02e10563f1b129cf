class point x0 = object (self)
  val mutable x = x0
  method x : int = x
  method move d = x <- x + d
  method private twice = 2 * self#x
  method copy = {< x = self#twice >}
end

class virtual shape = object (self)
  method virtual area : float
  method describe = Printf.sprintf "%.1f" self#area
end

class square side = object
  inherit shape as super
  method area = side *. side
  method! describe = "square " ^ super#describe
end

class ['a] stack = object
  val mutable items : 'a list = []
  method push item = items <- item :: items
  method fold : 'b. ('b -> 'a -> 'b) -> 'b -> 'b = fun f -> Fun.flip (List.fold_left f) items
end

class type named = object method name : string end

class person ?(name = "nobody") () : named = object
  val secret = 3
  method private hidden = secret
  method name = name
end

class even = object method next = new odd end
and odd = object method next = new even end

let shapes = [ (new square 2. :> shape) ]
let name (x : #named) = x#name
let total (s : int stack) = s#fold ( + ) 0
