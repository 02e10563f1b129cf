(* A coercion may give a polymorphic member of a first-class module a less general type. *)

module type ANY = sig
  val id : 'a -> 'a
  val first : 'a -> 'b -> 'a
end

module type FLOATS = sig
  val id : float -> float
  val first : 'a -> 'a -> 'a
end

let any = (module struct let id x = x let first x _ = x end : ANY)

let () =
  let module Floats = (val (Sys.opaque_identity any :> (module FLOATS))) in
  Printf.printf "%g %Ld\n" (Floats.id 1.5) (Floats.first 2L 3L)
