(* Two equal declarations of a polymorphic field, whose variables come in different orders. *)

type ('a, 'b) swapper = 'b -> 'a -> 'a * 'b

module Swap : sig
  type t = { swap : 'a 'b. 'b -> 'a -> 'a * 'b }

  val it : t
end = struct
  type t = { swap : 'a 'b. ('a, 'b) swapper }

  let it = { swap = (fun y x -> (x, y)) }
end

module type SHORT = sig val turn : ('a, 'b) swapper end
module type LONG = sig val turn : 'b -> 'a -> 'a * 'b end

let show ((x, s) as pair) = Gc.minor (); Printf.printf "%g %s %d\n" x s (Hashtbl.hash (Obj.repr pair))
let () = show ((Sys.opaque_identity Swap.it).swap (String.make 1 's') 1.1)

let () =
  let short = Sys.opaque_identity (module struct let turn y x = (x, y) end : SHORT) in
  let module Long = (val (short : (module LONG))) in
  show (Long.turn (String.make 1 't') 2.2)
