(* The two `weigh` functions have the same code, at records that differ in their second field. *)

type person = { name : string; city : string }
type probe = { label : string; level : float }

let rec weigh_person p f k =
  let n = String.length p.name in
  if k > 0 then (Gc.full_major (); (2 * weigh_person p f (k - 1)) + n) else f p + n

let rec weigh_probe p f k =
  let n = String.length p.label in
  if k > 0 then (Gc.full_major (); (2 * weigh_probe p f (k - 1)) + n) else f p + n

let on_person = ref (fun p -> String.length p.city)
let on_probe = ref (fun (_ : probe) -> 0)
let[@inline never] person city = weigh_person { name = "ann"; city } !on_person 2
let[@inline never] probe p = weigh_probe p !on_probe 2

let () =
  List.iter (fun city -> print_int (person city)) [ "Oslo"; "Rome" ];
  List.iter (fun p -> print_int (probe p)) [ { label = "a"; level = 0.3 }; { label = "b"; level = 2.5 } ]
