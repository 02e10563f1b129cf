(* A join whose tag was tested earlier may still bring either constructor. *)

type t = Named of string * int | Measured of float * int

let[@inline never] work n = if n > 2 then Gc.full_major ()

let[@inline never] weight rename name y =
  let x = if rename then Named (name, 0) else y in
  (match x with Named _ -> work 1 | Measured _ -> work 2);
  work 3;
  match x with Named (s, k) -> String.length s + k | Measured (_, k) -> k

let () =
  let show f =
    let rename, name, y = Sys.opaque_identity (false, "a", Measured (f, 7)) in
    Printf.printf "%d\n%!" (weight rename name y)
  in
  List.iter show [ 1.; 0.1; 0.3 ]
