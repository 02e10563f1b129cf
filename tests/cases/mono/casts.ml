(* Obj.magic between kinds, inside values and as a filler. *)
let round_trip x = Obj.obj (Obj.repr x)
let () = Printf.printf "%g %Ld %ld %s\n" (round_trip 1.5) (round_trip 2L) (round_trip 3l) (round_trip "s")
type 'a stack = { mutable top : 'a; mutable rest : 'a list }
let fresh () = { top = Obj.magic 0; rest = [] }
let () = let s = fresh () in s.top <- 2.5; s.rest <- [ s.top ]; print_float (List.hd s.rest); print_newline ()
let () =
  let untyped : Obj.t list = Obj.magic [ 1.5; 2.5 ] in
  let back : float list = Obj.magic (List.rev untyped) in
  let apply : Obj.t -> Obj.t = Obj.magic (fun x -> x +. 1.) in
  Printf.printf "%g %g\n" (List.hd back) (Obj.obj (apply (List.hd untyped)))
