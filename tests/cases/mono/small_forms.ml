(* A variable for the inline record of an unboxed constructor. *)
type weight = Weight of { grams : float } [@@unboxed]
type serial = Serial of { number : int64 } [@@unboxed]

let grams (Weight r) = [ r.grams ]
let again (Weight r) = [ Weight r ]
let number (Serial r) = [ r.number ]

let () =
  List.iter (Printf.printf "%g ") (List.concat_map grams (again (Weight { grams = 2.5 })));
  List.iter (Printf.printf "%Ld\n") (number (Serial { number = 7L }))

(* A name for an external is one function. *)
let nothing : unit -> unit = ignore
let callback = Sys.opaque_identity (ref nothing)
let () = Printf.printf "%b %b\n" (!callback == nothing) (List.mem nothing [ !callback ])

(* A constructor that is only spelt like the unit. *)
type signal = () | Other

let _ = try let (() : signal) = Other in print_endline "matched" with Match_failure _ -> print_endline "failed"
