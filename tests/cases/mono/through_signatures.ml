(* A use may see a less general type than the definition has, or none of its structure. *)
module M : sig
  type t
  type 'a phantom
  type ('a, 'b) flipped
  val make : float -> t
  val twice : t -> t * t
  val get : t -> float
  val tag : string phantom -> 'a -> 'a list
  val label : 'a phantom
  val flip : 'a -> 'b -> ('a, 'b) flipped
  val first : ('a, 'b) flipped -> 'a
  val cell : t list ref
end = struct
  type t = float
  type 'a phantom = int
  type ('a, 'b) flipped = 'b * 'a
  let make x = x
  let twice x = (x, x)
  let get = Fun.id
  let tag (n : 'a phantom) (x : 'a) = List.init n (fun _ -> x)
  let label = 2
  let flip a b = (b, a)
  let first = snd
  let cell = ref []
end
let () =
  M.cell := [ snd (M.twice (M.make 1.5)) ];
  Printf.printf "%g %g %g\n" (M.get (List.hd !M.cell)) (List.nth (M.tag M.label 2.5) 1) (M.first (M.flip 3.5 "x"))
let count_payloads v = match v with `Some x -> List.length [ x; x ] + Hashtbl.hash [ x ] | `None -> 0
let through o = Hashtbl.hash (o#get, 1)
let () = Printf.printf "%d %d %d\n" (count_payloads (`Some 1.5)) (count_payloads `None) (through (object method get = 2.5 end))
type 'p second = 'b list constraint 'p = 'a * 'b
let head : 'p second -> _ = List.hd
module F (X : sig type t val x : t end) = struct type u = X.t * X.t let u = (X.x, X.x) end
module Half = struct type t = float let x = 0.5 end
let left : F(Half).u -> float = fst
let () =
  let module H = F (Half) in
  Printf.printf "%g %g\n" (head [ 4.5 ]) (left H.u);
  match fun x -> x with id -> Printf.printf "%d %s\n" (id 1) (id "one")
