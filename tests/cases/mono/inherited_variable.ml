(* The heir chooses a type that only an instance variable and a private method of its parent mention. *)

class pile = object
  val mutable items = []
  method private push x = items <- x :: items
end

class weights = object (self)
  inherit pile
  method add (x : float) = self#push x
  method sum = List.fold_left ( +. ) 0. items
end

let () =
  let scale = Sys.opaque_identity (new weights) in
  List.iter scale#add [ 1.25; 2.5 ];
  Gc.minor ();
  Printf.printf "%g\n" scale#sum
