(* Casts reach numbers in lazy values, tags and the lists of a record. *)

type a = { items : float list }
type b = { things : Obj.t list }
let l : Obj.t Lazy.t = Obj.magic (lazy (float_of_string "2.5"))
let v : [ `A of Obj.t ] = Obj.magic (`A (float_of_string "2.5"))
let b : b = Obj.magic { items = [ 2.5 ] }
let () =
  print_float (Obj.obj (Lazy.force l));
  (match v with `A x -> print_float (Obj.obj x));
  List.iter (fun x -> print_float (Obj.obj x)) b.things
