(* A polymorphic method is coerced to one for floats, which only a tag's argument shows. *)

let wrapper = object method wrap : 'a. [ `In of 'a ] -> [ `Out of 'a ] = fun (`In x) -> `Out x end
let floats = (Sys.opaque_identity wrapper :> < wrap : [ `In of float ] -> [ `Out of float ] >)

let () =
  let (`Out x as result) = Sys.opaque_identity (floats#wrap (`In 1.3)) in
  Gc.full_major ();
  Printf.printf "%g %d\n" x (Hashtbl.hash result)
