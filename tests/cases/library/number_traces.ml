(* Parsing, printing, arithmetic and random streams, against OCaml. *)

(* Each line of output is a checksum of the results, exceptions and callbacks of seeded calls. *)
let seed = ref 1
let below n = seed := ((!seed * 1103515245) + 12345) land 0x7fffffff; (!seed lsr 8) mod n
let sum = ref 0
let int n = sum := ((!sum * 31) + n + 7) land 0xffffffff
let bool b = int (if b then 1 else 0)
let text s = for i = 0 to String.length s - 1 do int (Char.code s.[i]) done; int (-1)
let rec list item = function [] -> int (-2) | x :: rest -> item x; list item rest
let option item = function None -> int (-3) | Some x -> item x
let pair first second (x, y) = first x; second y
let rec seq item s = match s () with Seq.Nil -> int (-4) | Seq.Cons (x, rest) -> item x; seq item rest

let check name trial =
  sum := 0;
  seed := 1;
  for _ = 1 to 80 do
    try trial () with
    | Invalid_argument m -> int (-5); text m
    | Failure m -> int (-6); text m
    | Not_found -> int (-7)
  done;
  print_endline (name ^ " " ^ string_of_int !sum)

let pick choices = List.nth choices (below (List.length choices))
let i64 n = text (Int64.to_string n)
let i32 n = text (Int32.to_string n)
let real x = if x <> x then int 0 else i64 (Int64.bits_of_float x)
let complex (z : Complex.t) = real z.re; real z.im

let literal () =
  let digits =
    pick
      [ ""; "0"; "1_0"; "_1"; "9z"; "0x"; "0b102"; "0o17"; "0x_1"; "2147483647"; "2147483648"; "0xffffffff"; "0x100000000";
        "4611686018427387903"; "4611686018427387904"; "0x7fffffffffffffff"; "0u9223372036854775808"; "9223372036854775808";
        "9223372036854775809"; "0xffffffffffffffff"; "0u18446744073709551616"; "99999999999999999999" ]
  in
  pick [ ""; ""; "-"; "+" ] ^ digits

let decimal () = pick [ ""; "_"; "1."; ".5"; "1_0e-3"; "-0"; " 1"; "1 "; "0x1.8p3"; "0x"; "1e"; "nan"; "-inf"; "1e999"; "1\000" ]
let x () = pick [ 0.; -0.; 1.; -2.5; 0.1; 1e100; 123456789012345.; 5e-324; 1e15; infinity; neg_infinity; nan; -0.7 ]
let z () = Complex.{ re = float (below 7 - 3); im = float (below 7 - 3) /. 3. }
let wide () = pick [ 0L; 1L; -1L; 7L; Int64.max_int; Int64.min_int; 0x4000000000000000L; -10L ]
let n () = pick [ 0; 1; 10; -9; 99999; 1 lsl 29; (1 lsl 30) - 1; 1 lsl 30; -(1 lsl 30); 1 lsl 31; max_int; min_int ]
let state () = Random.State.make (Array.init (below 9) (fun _ -> n ()))
let g = Random.State.make [| 5 |]

let () =
  check "int_of_string" (fun () -> int (int_of_string (literal ())));
  check "int32_of_string" (fun () -> i32 (Int32.of_string (literal ())));
  check "int64_of_string" (fun () -> i64 (Int64.of_string (literal ())));
  check "string_of_int" (fun () -> text (string_of_int (n ())));
  check "float_of_string" (fun () -> real (float_of_string (decimal ())));
  check "string_of_float" (fun () -> text (string_of_float (x ())));
  check "frexp" (fun () -> pair real int (frexp (x ())));
  check "modf" (fun () -> pair real real (modf (x ())));
  check "classify_float" (fun () -> int (Hashtbl.hash (classify_float (x ()))));
  check "min" (fun () -> let a = x () and b = x () in real (Float.min a b); real (Float.max a b); pair real real (Float.min_max a b));
  check "min_num" (fun () -> let a = x () and b = x () in real (Float.min_num a b); pair real real (Float.min_max_num a b));
  check "round" (fun () -> real (Float.round (x ())); bool (Float.is_integer (x ())); bool (Float.is_finite (x ())));
  check "unsigned_div" (fun () -> let a = wide () and b = wide () in if b <> 0L then (i64 (Int64.unsigned_div a b); i64 (Int64.unsigned_rem a b)));
  check "unsigned_to_int" (fun () -> option int (Int64.unsigned_to_int (wide ())); int (Int64.unsigned_compare (wide ()) (wide ())));
  check "div" (fun () -> complex (Complex.div (z ()) (z ())));
  check "sqrt" (fun () -> complex (Complex.sqrt (z ())));
  check "pow" (fun () -> complex (Complex.pow (z ()) (z ())));
  check "bits" (fun () -> int (Random.bits ()));
  check "split" (fun () -> text (Random.State.to_binary_string (Random.State.split (state ()))));
  check "int" (fun () -> int (Random.State.int g (n ())));
  check "full_int" (fun () -> int (Random.State.full_int g (n ())));
  check "int_in_range" (fun () -> int (Random.State.int_in_range g ~min:(n ()) ~max:(n ())));
  check "int32" (fun () -> i32 (Random.State.int32 g (Int32.of_int (n () - 1))));
  check "int32_in_range" (fun () -> i32 (Random.State.int32_in_range g ~min:(Int32.of_int (n ())) ~max:(Int32.of_int (n () - 1))));
  check "int64" (fun () -> i64 (Random.State.int64 g (wide ())));
  check "int64_in_range" (fun () -> i64 (Random.State.int64_in_range g ~min:(wide ()) ~max:(wide ())));
  check "float" (fun () -> real (Random.State.float g (x ())); bool (Random.State.bool g))
