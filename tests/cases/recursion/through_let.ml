(* A local name passes its uses on to its definition. *)
let rec ones = let peek () = List.hd ones in 1 :: peek () :: []
