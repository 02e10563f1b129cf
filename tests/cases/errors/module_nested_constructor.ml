module Outer : sig
  module Inner : sig
    type t = Leaf | Node of t * t
  end
end = struct
  module Inner = struct
    type t = Leaf | Node of t list
  end
end
