type _ ty = Int : int ty | Pair : 'a ty * 'b ty -> ('a * 'b) ty
type (_, _) eq = Refl : ('a, 'a) eq
type dyn = Dyn : 'a ty * 'a -> dyn
type state = S
type (_, _) steps = Stop : (unit, 'b) steps | Step : ('a, 'b) steps -> ('b -> 'a, 'b) steps
type empty = |

let rec default : type a. a ty -> a = function Int -> 0 | Pair (a, b) -> (default a, default b)
let cast (type a b) (Refl : (a, b) eq) (x : a) : b = x
let size (Dyn (type a) ((ty, value) : a ty * a)) : int = match ty with Int -> value | Pair _ -> 2
let rec count : type a. (a, state) steps -> int = function Stop -> 0 | Step rest -> 1 + count rest
let only : int ty -> unit = function Int -> () | _ -> .
let unwrap : ('a, empty) result -> 'a = function Ok x -> x | Error _ -> .

let through (type a) (ty : a ty) y =
  match ty with
  | Int -> let module M = struct type b = a let z = (y : b) end in M.z
  | Pair _ -> y

let rec top : type s. (s list as 'stack) -> 'stack -> int = fun _ _ -> 0
and next : type s. (s option as 'stack) -> 'stack -> int = fun _ _ -> 0

type ('a, 'self) visitor = < int : int -> 'a; .. > as 'self

let visit : type a b. a ty -> (b, _) visitor -> a -> b option =
 fun ty visitor x -> match ty with Int -> Some (visitor#int x) | Pair _ -> None
