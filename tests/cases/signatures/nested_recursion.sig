module rec Outer : sig module Inner : sig type t end end
