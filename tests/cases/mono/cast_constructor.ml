(* A cast makes a GADT constructor that the program never builds. *)

(* a GADT seen through a cast *)
type _ t = K : 'a * ('a -> 'b) -> 'b t
type _ u = L : 'a * ('a -> 'b) -> 'b u
let x : int u = Obj.magic (K (1, succ))
let () = match x with L (a, f) -> print_int (f a)
