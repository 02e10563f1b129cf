module M : sig type t = private A end = struct type t = A end
module N : sig type t = A end = M
