(* A function that was cast at a type variable is called with a boxed number. *)

let table : (string, Obj.t) Hashtbl.t = Hashtbl.create 7
let register name f = Hashtbl.replace table name (Obj.repr f)
let call name (x : Obj.t) : unit = (Obj.obj (Hashtbl.find table name) : Obj.t -> unit) x
let () = register "show" print_float
let () = call "show" (Obj.repr 5.)
