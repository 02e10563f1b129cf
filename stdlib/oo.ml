external fresh_id : unit -> int = "%fresh_id"

(* An object's second field is its identity. *)
let id (o : < .. >) : int = Obj.obj (Obj.field (Obj.repr o) 1)

let copy (o : < .. > as 'a) : 'a =
  let twin = Obj.dup (Obj.repr o) in
  Obj.set_field twin 1 (Obj.repr (fresh_id ()));
  Obj.obj twin

let public_method_label name =
  let hash = String.fold_left (fun hash c -> (223 * hash) + Char.code c) 0 name in
  CamlinternalOO.Tag ((hash lsl 32) asr 32)

let new_method = public_method_label
