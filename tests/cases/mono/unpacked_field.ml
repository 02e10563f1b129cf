(* A pattern unpacks a polymorphic field. *)

module type S = sig type t val v : t end
type r = { m : 'a. (module S with type t = 'a list) }
let r = { m = (fun (type a) -> (module struct type t = a list let v = [] end : S with type t = a list)) }
type other = { m : 'a. 'a -> 'a }
let f ({ m = (module M : S with type t = float list) } : r) = List.length M.v
let g (r : r) = let (module M : S with type t = int list) = r.m in List.length M.v
let h (r : r) = let (module M : S with type t = float list) = r.m in List.length M.v
let () = print_int (f r + g r + h r)
