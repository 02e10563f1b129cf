let get o = o#value
let counter = object val mutable n = 0 method next = n <- n + 1; n end
let pair a b = object method fst = a method snd = b end
let narrow (o : < a : int; b : string >) = (o :> < a : int >)
let widen o = (o : < a : int; b : string > list :> < a : int > list)
let identity = object method id : 'a. 'a -> 'a = fun x -> x end
let both (o : < id : 'a. 'a -> 'a >) = (o#id 1, o#id "one")
let chain o = o#next#next = o
let revealed = object (_ : 'self) method private x = 3 method sum (other : 'self) : int = other#x end
