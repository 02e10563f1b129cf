module type BASE = sig
  type 'a t
  module Key : sig type t val zero : t end
  module type VIEW
  val find : Key.t -> 'a t -> 'a
end
module K = struct type t = int let zero = 0 end
module type A = BASE with type 'a t := 'a list
module type B = BASE with type Key.t := string
module type C = BASE with module Key := K and module type VIEW = sig end
module type D = BASE with module Key = K
module type LOCAL = sig
  type pair := int * int
  module L := K
  val swap : pair -> L.t
end
module Anonymous = (functor (X : sig type t end) -> struct type u = X.t list end) (struct type t = int end)
module Hidden = struct
  open struct type n = int let one : n = 1 end
  let two = (one, one)
end
module rec Even : sig val test : int -> bool end = struct let test n = n = 0 || Odd.test (n - 1) end
and Odd : sig val test : int -> bool end = struct let test n = n <> 0 && Even.test (n - 1) end
module H = Hashtbl
let table : (int, int) H.t = H.create 1
