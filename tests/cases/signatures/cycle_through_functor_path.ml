module type T = sig type t end
module Fix (F : T -> T) = struct module rec R : (T with type t = F(R).t) = F (R) end
module Id (X : T) = X
type t = Fix(Id).R.t
