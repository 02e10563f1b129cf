(* Packages with parameterised types, polymorphic members, submodules, exceptions and functors. *)
module type MONAD = sig
  type 'a t
  val return : 'a -> 'a t
  val bind : 'a t -> ('a -> 'b t) -> 'b t
  val run : 'a t -> 'a
end
module Identity = struct type 'a t = 'a let return x = x let bind x f = f x let run x = x end
module Delayed = struct type 'a t = unit -> 'a let return x () = x let bind x f () = f (x ()) () let run x = x () end
let use (module M : MONAD) =
  let cell = ref (M.return 1.5) in
  cell := M.bind !cell (fun x -> M.return (x *. 3.));
  Printf.printf "%g %d\n" (M.run !cell) (M.run (M.bind !cell (fun x -> M.return (truncate x))))
let () = List.iter use [ (module Identity); (module Delayed) ]
module type NESTED = sig
  exception Stop of int
  module Inner : sig type t val make : int -> t val show : t -> string end
  type pair = { left : Inner.t; right : float }
  val stop : pair -> 'a
end
let nested (type a) (make : int -> a) (show : a -> string) : (module NESTED) =
  (module struct
    exception Stop of int
    module Inner = struct type t = a let make = make let show = show end
    type pair = { left : a; right : float }
    let stop p = raise (Stop (String.length (show p.left)))
  end)
let () =
  [ nested float string_of_float; nested Int32.of_int Int32.to_string; nested string_of_int Fun.id ]
  |> List.iter (fun m ->
       let open (val m : NESTED) in
       let p = { left = Inner.make 120; right = 0.5 } in
       Printf.printf "%s %b " (Inner.show p.left) (p < { p with left = Inner.make 121 });
       try print_float (stop p) with Stop n -> Printf.printf "%d\n" n)
module type SHOW = sig type t val x : t val show : t -> string end
module type WRAP = functor (X : SHOW) -> SHOW
module Twice (X : SHOW) = struct type t = X.t * X.t let x = (X.x, X.x) let show (a, b) = X.show a ^ X.show b end
let () =
  let module F = (val (module Twice : WRAP)) in
  let module A = F (struct type t = string let x = "s" let show = Fun.id end) in
  let module B = F (F (struct type t = float let x = 0.5 let show = string_of_float end)) in
  print_endline (A.show A.x ^ " " ^ B.show B.x)
