(* Packing at another signature copies the module. *)
module type S = sig val y : int end
module type T = sig val x : int val y : int end
let rec small = let module M = (val big) in Some (module M : S)
and big : (module T) = (module struct let x = 1 and y = 2 end)
