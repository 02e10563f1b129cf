(* An array of anything is seen as a record with a float. *)

type point = { id : int; weight : float }

let hidden = Obj.repr (Sys.opaque_identity [| Obj.repr 1; Obj.repr 1.25 |])
let () = Printf.printf "%d %g\n" (Obj.obj hidden : point).id (Obj.obj hidden : point).weight
