module type S = sig type t [@@immediate] end
type m = (module S with type t = string)
