(* Two types with one name have different layouts. *)

module Plain = struct type t = { x : float; y : int } end
module Loose = struct type t = { x : Obj.t; y : int } end

let loose : Loose.t = Obj.magic (Sys.opaque_identity { Plain.x = 1.5; y = 2 })
let () = Printf.printf "%g %d\n" (Obj.obj loose.x) loose.y
