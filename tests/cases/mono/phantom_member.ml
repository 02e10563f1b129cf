(* Two spellings of a signature differ on whether a member is polymorphic. *)

module type A = sig type 'a t = float val x : 'a t end
module type B = sig type 'a t = float val x : float end
let a = (module struct type 'a t = float let x = float_of_string "0.1" end : A)
let () = let (module M : B) = (a :> (module B)) in print_float M.x
let () = let (module M : B) = (a : (module B)) in print_float M.x
