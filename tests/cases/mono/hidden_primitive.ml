(* A primitive is packed at a type that only an equation shows to be a function. *)

module type S = sig type t val w : t Type.Id.t val v : t end
let endo : (int -> int) Type.Id.t = Type.Id.make ()
let reset (module M : S) : (module S) = match Type.Id.provably_equal M.w endo with
  | Some Equal -> (module struct include M let v = Fun.id end)
  | None -> (module M)
let () = ignore (reset (module struct type t = int -> int let w = endo let v = succ end)); print_string "ok"
