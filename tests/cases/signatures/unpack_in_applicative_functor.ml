module type T = sig type t end
module F (X : sig val m : (module T) end) = (val X.m)
