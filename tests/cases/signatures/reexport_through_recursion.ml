module F (X : sig type t end) = struct
  type x = X.t
  type y = X.t
  type t = E of x
  type u = t = E of y
end
module M = F (struct type t end)
module type S = module type of M
module rec Bad : S with type x = int and type y = bool = Bad
