(* Faults that other ML compilers have shipped. Those that concern large inputs and CRLF are in
   tests/large_inputs.rs and tests/saved_files.rs. *)

let hide = Sys.opaque_identity
let noted text x = print_string text; x
let line name = Printf.printf " <- %s\n" name

let () =
  let second _ y = y and swapped x y = y - x in
  print_int (second (noted "a" 1) (noted "b" 2) + swapped (noted "c" 1) (noted "d" 2));
  print_int ((0 * noted "e" 5) + (noted "f" 5 land 0) + (noted "g" 5 mod 1));
  line "inlining and folding keep effects, in order"

type cell = { ready : bool; mutable content : int option }

let () =
  let look cell =
    match cell with
    | { ready = false; _ } -> 0
    | { content = None; _ } -> 1
    | _ when (cell.content <- None; false) -> 2
    | { content = Some n; _ } -> n
  in
  (* The last case may see the old content or fail, but may not read a field of [None]. *)
  let sound = match look (hide { ready = true; content = Some 7 }) with n -> n = 7 | exception Match_failure _ -> true in
  print_string (string_of_bool sound);
  line "a guard changes the matched value"

let () =
  List.iter (fun (x, _) -> Printf.printf "%g " (1. /. x)) [ (0., 1); (-0., 1); (0. *. -1., 1); (-0. +. 0., 1) ];
  let odd = [ Some nan ] in
  Printf.printf "%b %b %d" (odd = odd) (hide odd = odd) (compare odd odd);
  line "the two zeros, and a shared NaN"

let () =
  let[@inline] fresh () = (ref 0, [| 1.5 |]) in
  let (a, x), (b, y) = (fresh (), fresh ()) in
  let[@inline never] rebuilt (cell, array) = (cell, array) in
  let c, z = rebuilt (a, x) in
  Printf.printf "%b %b %b %b" (a == b) (x == y) (a == c) (x == z);
  line "mutable values keep their identity"

let () =
  Printf.printf "%d %d %Ld %ld" (min_int / hide (-1)) (min_int mod hide (-1)) (Int64.div Int64.min_int (hide (-1L)))
    (Int32.div Int32.min_int (hide (-1l)));
  line "the least integer over -1";
  let refused action = try action (hide 2) (hide max_int) with Invalid_argument name -> print_string (name ^ "; ") in
  let array = Array.make 4 0. and bytes = Bytes.make 4 'x' in
  List.iter refused
    [ (fun at length -> Array.blit array at array at length); (fun at length -> ignore (Array.sub array length at));
      (fun at length -> Bytes.blit bytes at bytes at length); (fun at length -> ignore (Bytes.sub bytes at length));
      (fun at length -> Array.fill array at length 1.); (fun at length -> Bytes.fill bytes length at 'y') ];
  line "a start and a length that overflow"

type ring = { weight : float; next : ring; peek : unit -> float }

let () =
  let closures = ref [] in
  for i = 1 to 3 do
    let square = ref (i * i) in
    closures := (fun () -> incr square; i + !square) :: !closures
  done;
  List.iter (fun f -> Printf.printf "%d " (f ())) !closures;
  line "closures made in a loop";
  let rec a = { weight = hide 1.5; next = b; peek = (fun () -> b.weight) }
  and b = { weight = hide 2.5; next = a; peek = (fun () -> a.next.next.weight) } in
  Printf.printf "%g %g %g" a.next.weight (a.peek ()) (b.peek ());
  line "a recursive value is read once it is filled in"

let () =
  let table = Hashtbl.create 4 in
  List.iter (fun n -> Hashtbl.replace table (n, [ float n ], string_of_int n) n) (List.init 12 Fun.id);
  Hashtbl.iter (fun _ n -> Printf.printf "%d " n) table;
  line "the order of a hash table"

type 'a nest = Flat of 'a | Nest of ('a * 'a) nest

let () =
  let deep = hide (Nest (Nest (Flat ((1., 2.), (3., 4.))))) in
  Printf.printf "%d %d" (compare deep (Flat 1.)) (Hashtbl.hash deep);
  line "a non-regular type and no recursive function"
