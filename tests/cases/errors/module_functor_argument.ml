module Sort (Item : sig
  val less : int -> int -> bool
end) =
struct end

module Sorted = Sort (struct
  let less a b = a - b
end)
