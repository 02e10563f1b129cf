(* An option with no box: a sentinel stands among the values, and is recognised by its address. *)

let sentinel = Obj.repr (ref 0)
let none () = Obj.obj sentinel
let is_none x = Obj.repr x == sentinel
let () = List.iter (fun x -> if is_none x then print_endline "none" else Printf.printf "%Ld\n" x) [ none (); 0L; 11L ]
let () = List.iter (fun (x : float) -> Printf.printf "%b\n" (x == Obj.magic 0)) [ 0.; Obj.magic 0 ]
