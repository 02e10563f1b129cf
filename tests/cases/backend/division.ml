(* Division by constants agrees with division by the same numbers at run time. *)
let ints = [ 0; 1; -1; 6; -6; 7; -7; 640; -641; 1000000006; -1000000007; max_int; min_int; max_int - 1; min_int + 1 ]
let check d quotient remainder divides =
  let d = Sys.opaque_identity d in
  let agrees n = quotient n = n / d && remainder n = n mod d && divides n = (n mod d = 0) in
  Printf.printf "%d %b %d %d\n" d (List.for_all agrees ints) (quotient min_int) (remainder max_int)
let () = check 1 (fun n -> n / 1) (fun n -> n mod 1) (fun n -> n mod 1 = 0)
let () = check (-1) (fun n -> n / (-1)) (fun n -> n mod (-1)) (fun n -> n mod (-1) = 0)
let () = check 2 (fun n -> n / 2) (fun n -> n mod 2) (fun n -> n mod 2 = 0)
let () = check (-2) (fun n -> n / (-2)) (fun n -> n mod (-2)) (fun n -> n mod (-2) = 0)
let () = check 3 (fun n -> n / 3) (fun n -> n mod 3) (fun n -> n mod 3 = 0)
let () = check 7 (fun n -> n / 7) (fun n -> n mod 7) (fun n -> n mod 7 = 0)
let () = check (-7) (fun n -> n / (-7)) (fun n -> n mod (-7)) (fun n -> n mod (-7) = 0)
let () = check 10 (fun n -> n / 10) (fun n -> n mod 10) (fun n -> n mod 10 = 0)
let () = check 16 (fun n -> n / 16) (fun n -> n mod 16) (fun n -> n mod 16 = 0)
let () = check (-16) (fun n -> n / (-16)) (fun n -> n mod (-16)) (fun n -> n mod (-16) = 0)
let () = check 255 (fun n -> n / 255) (fun n -> n mod 255) (fun n -> n mod 255 = 0)
let () = check 641 (fun n -> n / 641) (fun n -> n mod 641) (fun n -> n mod 641 = 0)
let () = check 1000000007 (fun n -> n / 1000000007) (fun n -> n mod 1000000007) (fun n -> n mod 1000000007 = 0)
let () = check 2147483647 (fun n -> n / 2147483647) (fun n -> n mod 2147483647) (fun n -> n mod 2147483647 = 0)
let () = check 4294967296 (fun n -> n / 4294967296) (fun n -> n mod 4294967296) (fun n -> n mod 4294967296 = 0)
let () = check 2305843009213693952 (fun n -> n / 2305843009213693952) (fun n -> n mod 2305843009213693952) (fun n -> n mod 2305843009213693952 = 0)
let () = check 4611686018427387903 (fun n -> n / 4611686018427387903) (fun n -> n mod 4611686018427387903) (fun n -> n mod 4611686018427387903 = 0)
let () = check (-4611686018427387904) (fun n -> n / (-4611686018427387904)) (fun n -> n mod (-4611686018427387904)) (fun n -> n mod (-4611686018427387904) = 0)
let words = Int64.(min_int :: max_int :: List.map of_int ints)
let check64 d quotient remainder =
  let d = Sys.opaque_identity d in
  let agrees n = quotient n = Int64.div n d && remainder n = Int64.rem n d in
  Printf.printf "%Ld %b %Ld\n" d (List.for_all agrees words) (quotient Int64.min_int)
let () = check64 1L (fun n -> Int64.div n 1L) (fun n -> Int64.rem n 1L)
let () = check64 (-1L) (fun n -> Int64.div n (-1L)) (fun n -> Int64.rem n (-1L))
let () = check64 2L (fun n -> Int64.div n 2L) (fun n -> Int64.rem n 2L)
let () = check64 3L (fun n -> Int64.div n 3L) (fun n -> Int64.rem n 3L)
let () = check64 (-7L) (fun n -> Int64.div n (-7L)) (fun n -> Int64.rem n (-7L))
let () = check64 1024L (fun n -> Int64.div n 1024L) (fun n -> Int64.rem n 1024L)
let () = check64 1000000000000000000L (fun n -> Int64.div n 1000000000000000000L) (fun n -> Int64.rem n 1000000000000000000L)
let () = check64 9223372036854775807L (fun n -> Int64.div n 9223372036854775807L) (fun n -> Int64.rem n 9223372036854775807L)
let () = check64 (-9223372036854775808L) (fun n -> Int64.div n (-9223372036854775808L)) (fun n -> Int64.rem n (-9223372036854775808L))
let () =
  List.iter (fun x -> Printf.printf "%Ld %d\n" (Int64.of_float x) (int_of_float x))
    (Sys.opaque_identity [ -2.7; 2.7; 9.2e18; 9.3e18; -9.3e18; nan; infinity; neg_infinity ])
