(* A default under an annotation loses its optional parameters. *)

let next ?(by = 1) x = x + by
let apply ?(f : int -> int = next) x = f x
let () = print_int (apply 1)
