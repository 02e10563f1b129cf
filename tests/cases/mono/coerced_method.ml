(* A coercion makes a polymorphic method one for floats. *)
let o = object method id : 'a. 'a -> 'a = fun x -> Gc.minor (); x end
let p = (o :> < id : float list -> float list >) and q = (o :> < id : float -> float >)
let () = Printf.printf "%g %g\n" (List.hd (p#id [ 1.5 ])) (q#id 1.0000000000000002)
