(* Local functors, recursive and packed modules, nested types and polymorphic fields, at raw kinds. *)
module type S = sig type t val x : t val eq : t -> t -> bool end
module Mk (X : sig type t val x : t end) () = struct include X let eq = (=) let c = ref 0 exception E of t end
let g (type a) (x : a) = let module M = Mk (struct type t = a let x = x end) () in incr M.c; try raise (M.E x) with M.E y -> (M.eq y M.x, !M.c)
let () = Printf.printf "%b %b %d\n" (fst (g 1.)) (fst (g nan)) (snd (g "a"))
module rec A : sig type t = L of float | N of B.t val size : t -> float val map : (float -> 'a) -> t -> 'a list end = struct
  type t = L of float | N of B.t
  let size = function L f -> f | N b -> B.size b
  let map f = function L x -> [f x] | N b -> List.concat_map (A.map f) (B.to_list b) end
and B : sig type t val size : t -> float val make : A.t list -> t val to_list : t -> A.t list end = struct
  type t = A.t list let size = List.fold_left (fun s a -> s +. A.size a) 0. let make l = l let to_list l = l end
let () = let t = A.N (B.make [A.L 1.; A.N (B.make [A.L 2.])]) in Printf.printf "%g %g %d\n" (A.size t) (List.nth (A.map sqrt t) 1) (List.hd (A.map truncate t))
module rec T : sig type t = float type u = U of t * T.v and v = u option end = T
let () = match T.U (1.5, Some (T.U (2.5, None))) with U (a, Some (U (b, _))) -> Printf.printf "%g\n" (a +. b) | _ -> ()
let local k = let module M = struct
  module rec E : sig type t val z : unit -> t val f : int -> t -> t val show : t -> string end = struct type t = float let z () = k let f n x = if n = 0 then x else O.f (n - 1) x let show = string_of_float end
  and O : sig val f : int -> E.t -> E.t val l : int lazy_t end = struct let f n x = E.f n x let l = lazy 3 end end in M.E.show (M.E.f (Lazy.force M.O.l) (M.E.z ()))
let () = print_endline (local 2.5)
module Heap (E : sig type t val le : t -> t -> bool end) = struct type t = E.t list let empty = [] let add x l = List.sort (fun a b -> if E.le a b then -1 else 1) (x :: l) let min = List.hd end
module rec BE : sig type t = E | H of float * P.t val le : t -> t -> bool end = struct type t = E | H of float * P.t let le a b = match a, b with H (x, _), H (y, _) -> x <= y | _ -> true end
and P : sig type t val empty : t val add : BE.t -> t -> t val min : t -> BE.t end = Heap (BE)
let () = match P.min (P.add (H (2., P.empty)) (P.add (H (1., P.empty)) P.empty)) with H (x, _) -> print_float x; print_newline () | E -> ()
type 'a nested = Nil | Cons of 'a * ('a * 'a) nested
let rec cons : 'a. 'a -> 'a nested -> 'a nested = fun x -> function Nil -> Cons (x, Nil) | Cons (y, r) -> Cons (x, cons (y, y) r)
let () = let t = List.fold_right cons [1.; 2.; 3.; 4.; 5.; 6.; 7.; 8.; 9.] Nil in Printf.printf "%b %d %d\n" (t = t) (compare t (cons 1. t)) (Hashtbl.hash t)
type 'a digit = One of 'a | Two of 'a * 'a
type 'a ft = Empty | Single of 'a | Deep of 'a digit * ('a * 'a) ft Lazy.t
let rec push : 'a. 'a -> 'a ft -> 'a ft = fun x -> function Empty -> Single x | Single y -> Deep (Two (x, y), lazy Empty)
 | Deep (One y, m) -> Deep (Two (x, y), m) | Deep (Two (y, z), m) -> Deep (One x, lazy (push (y, z) (Lazy.force m)))
let rec fold : 'a 'b. ('b -> 'a -> 'b) -> 'b -> 'a ft -> 'b = fun f z -> function Empty -> z | Single x -> f z x
 | Deep (d, lazy m) -> fold (fun z (a, b) -> f (f z a) b) (match d with One x -> f z x | Two (x, y) -> f (f z x) y) m
let () = Printf.printf "%g\n" (fold (+.) 0. (List.fold_right push (List.init 100 float) Empty))
type 'a cont = { run : 'r. ('a -> 'r) -> 'r }
let return x = { run = fun k -> k x } and ( >>= ) m f = { run = fun k -> m.run (fun x -> (f x).run k) }
let () = let m = return 1.5 >>= fun x -> return (Int64.of_float x, x) in Printf.printf "%g %Ld %s\n" (m.run snd) (m.run fst) (m.run (fun _ -> "s"))
type poly = { id : 'a. 'a -> 'a } [@@unboxed]
type ub = U of float [@@unboxed]
type r = { u : ub; w : ub }
let () = let p = { id = Fun.id } in let U x = p.id (U 1.5) in Printf.printf "%g %d %d %d\n" x (p.id 1) (Hashtbl.hash { u = U 1.; w = U 2. }) (Hashtbl.hash [| U 1. |])
type v = { nil : 'a. 'a list; mutable n : int }
let () = let v = { nil = []; n = 0 } in let v2 = { v with n = 1 } in let { nil; _ } = v2 in Printf.printf "%d\n" (List.length (1. :: nil) + List.length (1 :: v.nil)); match v with { nil = []; _ } -> print_endline "e" | _ -> ()
let rec f : 'a 'b 'c. int -> 'a -> 'b -> 'c -> int = fun n a b c -> if n = 0 then Hashtbl.hash (a, b, c) else if n mod 2 = 0 then f (n - 1) b c a else f (n - 1) (a, 1L) 1. c
let () = Printf.printf "%d\n" (f 7 1. 2l 3n)
let () = Printf.printf "%d %d %d %d %d\n" (Hashtbl.hash (-1l, -1L, -1n)) (Hashtbl.hash [Some 1; None]) (Hashtbl.hash (lazy 1)) (Hashtbl.hash (`A 1., nan, -0.)) (Hashtbl.hash (List.init 20 Fun.id, "x"))
let () = Printf.printf "%b %b\n" (try ignore (compare succ pred); false with Invalid_argument _ -> true) (try (1, succ) = (2, succ) with _ -> true)
module type M = sig type 'a t val empty : 'a t val add : string -> 'a -> 'a t -> 'a t val find : string -> 'a t -> 'a end
module SM = Map.Make (String)
let ms : (module M) list = [(module SM); (module struct type 'a t = (string * 'a) list let empty = [] let add k v l = (k, v) :: l let find = List.assoc end)]
let () = List.iter (fun (module X : M) -> let get k = X.find k in Printf.printf "%g %d\n" (get "a" (X.add "a" 1.5 X.empty)) (get "b" (X.add "b" 1 X.empty))) ms
let mk (type a) (cmp : a -> a -> int) = (module Set.Make (struct type t = a let compare = cmp end) : Set.S with type elt = a)
let sort (type a) (module S : Set.S with type elt = a) l = S.elements (S.of_list l)
let () = List.iter (Printf.printf "%g ") (sort (mk compare) [2.; 1.]); List.iter (Printf.printf "%d ") (sort (mk compare) [2; 1])
