module type ORDERED = sig
  type t

  val compare : t -> t -> int
  val equal : t -> t -> bool
end

module Names : ORDERED = struct
  type t = string
end
