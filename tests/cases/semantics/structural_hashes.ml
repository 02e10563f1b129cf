(* Hashes and comparisons see OCaml's layout: flat floats, forced lazy values, limits of the walk. *)
type point = { x : float; y : float }
type mixed = { n : int; f : float }
type shape = Dot | Line of int | Box of { w : int; h : float } | Ring of shape list
type wrapped = Wrapped of float [@@unboxed]
let show v = Printf.printf "%d " (Hashtbl.hash v)
let () =
  show 0; show (-1); show max_int; show min_int; show 'a'; show (); show 4294967296; print_newline ();
  show 0.; show (-0.); show nan; show (-.nan); show 1.5; show infinity; print_newline ();
  show 1l; show (-1l); show 1L; show (-1L); show Int64.min_int; show (-1n); show 4294967297n; print_newline ();
  List.iter show [""; "a"; "ab"; "abc"; "abcd"; "abcde"; "\255\254"; String.make 1000 'x']; print_newline ();
  show { x = 1.; y = 2. }; show (1., 2.); show [| 1.; 2. |]; show { n = 1; f = 2. }; show (ref 1.); print_newline ();
  for n = 8 to 13 do show (Array.init n float_of_int) done; print_newline ();
  for n = 8 to 13 do show (Array.init n float_of_int, 5) done; print_newline ();
  for n = 8 to 13 do show (List.init n Fun.id) done; print_newline ();
  show [||]; show Dot; show (Line 1); show (Box { w = 1; h = 2. }); show (Ring [Dot; Ring []]); print_newline ();
  show `A; show `Longer_name; show (`B (1, 2)); show (Wrapped 1.); show Not_found; show (Failure "x"); print_newline ();
  let l = lazy (Sys.opaque_identity 1, 2) in
  ignore (Lazy.force l); show l; show (Array.init 300 (fun i -> [||], i));
  let rec ring = 1 :: 2 :: ring in
  show ring;
  Printf.printf "%d %d\n" (Hashtbl.hash_param 3 100 [1; 2; 3; 4]) (Hashtbl.seeded_hash 7 "seed")
let order a b = Printf.printf "%d %b %b %b | " (compare a b) (a = b) (a < b) (a >= b)
let () =
  order nan nan; order nan 1.; order (1, nan) (2, nan); order [nan; 1.] [nan; 2.]; order 0. (-0.); print_newline ();
  order [| 2 |] [| 1; 1 |]; order [||] [| 1. |]; order "b" "ab"; order "a" "a\000"; order "\255" "a"; print_newline ();
  order Dot (Line 0); order (Ring []) (Line 5); order `A (`B 1); order `Z `A; order (`Z 1) (`A 2); print_newline ();
  order Not_found Exit; order (Failure "a") Not_found; order (Failure "a") (Failure "b"); print_newline ();
  let f x = x + Sys.opaque_identity 1 in
  Printf.printf "%d %b " (compare (f, 1) (f, 1)) ((1, f) = (2, f));
  try ignore ((f, 1) = (f, 1)) with Invalid_argument text -> print_endline text
