(* GADTs as programs use them: witnesses, free monads, typed formats and existential exceptions. *)
type (_, _) eq = Refl : ('a, 'a) eq
let cast : type a b. (a, b) eq -> a -> b = fun Refl x -> x
module type TY = sig type t val w : (t, float) eq option val v : t val show : t -> string end
let f (module M : TY) = match M.w with Some Refl -> string_of_float (M.v +. 1.) | None -> M.show M.v
let () = print_endline (f (module struct type t = float let w = Some Refl let v = 1. let show _ = "" end));
  print_endline (f (module struct type t = int let w = None let v = 1 let show = string_of_int end))
(* Type.Id *)
type binding = B : 'a Type.Id.t * 'a -> binding
let find : type a. a Type.Id.t -> binding list -> a option = fun k l ->
  List.find_map (fun (B (k', v)) : a option -> match Type.Id.provably_equal k k' with Some Type.Equal -> Some v | None -> None) l
let k1 : float Type.Id.t = Type.Id.make () and k2 : (int * float) Type.Id.t = Type.Id.make () and k3 : int64 Type.Id.t = Type.Id.make ()
let l = [B (k1, 1.5); B (k2, (1, 2.5)); B (k3, 4L)]
let () = Printf.printf "%g %g %Ld\n" (Option.get (find k1 l)) (snd (Option.get (find k2 l))) (Option.get (find k3 l))
(* universal type through exceptions *)
let embed (type a) () = let module M = struct exception E of a end in (fun x -> M.E x), (function M.E x -> Some x | _ -> None)
let () = let (i, p) = embed () and (i2, p2) = embed () in
  Printf.printf "%g %b %d\n" (Option.get (p (i 2.5))) (p (i2 1) = None) (Option.get (p2 (i2 3)))
(* free monad *)
type _ op = Read : float op | Write : string -> unit op | Pick : 'a list -> 'a op
type 'a m = Ret of 'a | Bind : 'b op * ('b -> 'a m) -> 'a m
let rec bind : type a b. a m -> (a -> b m) -> b m = fun m f -> match m with Ret x -> f x | Bind (o, k) -> Bind (o, fun x -> bind (k x) f)
let ( let* ) = bind
let lift o = Bind (o, fun x -> Ret x)
let rec run : type a. a m -> a = function Ret x -> x
  | Bind (Read, k) -> run (k 0.5) | Bind (Write s, k) -> print_endline s; run (k ()) | Bind (Pick l, k) -> run (k (List.hd l))
let () = print_float (run (let* x = lift Read in let* y = lift (Pick [2.; 3.]) in let* n = lift (Pick [7]) in let* () = lift (Write "w") in Ret (x +. y +. float n))); print_newline ()
(* danvy printf *)
type (_, _) fmt = End : ('r, 'r) fmt | I : ('a, 'r) fmt -> (int -> 'a, 'r) fmt | F : ('a, 'r) fmt -> (float -> 'a, 'r) fmt | Any : ('b -> string) * ('a, 'r) fmt -> ('b -> 'a, 'r) fmt
let rec kp : type a r. (string -> r) -> string -> (a, r) fmt -> a = fun k s -> function End -> k s | I r -> fun i -> kp k (s ^ string_of_int i) r
  | F r -> fun f -> kp k (s ^ string_of_float f) r | Any (sh, r) -> fun x -> kp k (s ^ sh x) r
let () = Printf.printf "%g %s\n" (kp float_of_string "" (I (Any (string_of_float, End))) 1 2.5) (kp Fun.id "" (F (Any (Int32.to_string, End))) 1. 2l)
(* function representation *)
type _ ty = Fl : float ty | In : int ty | Fn : 'a ty * 'b ty -> ('a -> 'b) ty | Li : 'a ty -> 'a list ty | Op : 'a ty -> 'a option ty
let rec default : type a. a ty -> a = function Fl -> 1.5 | In -> 2 | Fn (_, b) -> (fun _ -> default b) | Li a -> [default a; default a] | Op a -> Some (default a)
let rec probe : type a. a ty -> a -> string = fun t v -> match t with Fl -> string_of_float v | In -> string_of_int v | Fn (a, b) -> probe b (v (default a))
  | Li a -> String.concat ";" (List.map (probe a) v) | Op a -> (match v with Some x -> probe a x | None -> "-")
let () = let t = Fn (Fl, Fn (Li Fl, Op (Fn (In, Fl)))) in print_endline (probe t (default t)); print_endline (probe t (fun a l -> Some (fun i -> a +. List.hd l +. float i)))
type z = Z and 'n s = S of 'n
type ('a, _) vec = Nil : ('a, z) vec | Cons : 'a * ('a, 'n) vec -> ('a, 'n s) vec
let rec zip : type a b n. (a, n) vec -> (b, n) vec -> (a * b, n) vec = fun a b -> match a, b with Nil, Nil -> Nil | Cons (x, a), Cons (y, b) -> Cons ((x, y), zip a b)
let hd (Cons (x, _)) = x
let () = let (a, b) = hd (zip (Cons (1., Cons (2., Nil))) (Cons (3L, Cons (4L, Nil)))) in Printf.printf "%g %Ld\n" a b
type ex = Ex : 'a * ('a -> string) -> ex
let named (Ex (type t) ((x, f) : t * _)) = let module S = Set.Make (struct type nonrec t = t let compare = compare end) in f (S.choose (S.singleton x))
let () = List.iter (fun e -> print_endline (named e)) [Ex (1.5, string_of_float); Ex ("a", Fun.id); Ex (3n, Nativeint.to_string)]
exception X : 'a * ('a -> string) -> exn
let () = List.iter (fun e -> try raise e with X (x, f) -> print_endline (f x)) [X (1., string_of_float); X (1, string_of_int)]
type _ key = .. 
type _ key += KF : float key | KP : 'a key * 'b key -> ('a * 'b) key | KI : int key
let rec sh : type a. a key -> a -> string = fun k v -> match k with KF -> string_of_float v | KI -> string_of_int v | KP (a, b) -> sh a (fst v) ^ sh b (snd v) | _ -> "?"
let () = print_endline (sh (KP (KF, KP (KI, KF))) (1., (2, 3.)))
