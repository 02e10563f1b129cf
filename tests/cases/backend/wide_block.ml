(* A block wider than one word of layout bits, with raw and boxed fields, across collections. *)
type wide = {
  f0 : float; f1 : string; f2 : int64; f3 : int list; f4 : float;
  f5 : string; f6 : int64; f7 : int list; f8 : float; f9 : string;
  f10 : int64; f11 : int list; f12 : float; f13 : string; f14 : int64;
  f15 : int list; f16 : float; f17 : string; f18 : int64; f19 : int list;
  f20 : float; f21 : string; f22 : int64; f23 : int list; f24 : float;
  f25 : string; f26 : int64; f27 : int list; f28 : float; f29 : string;
  f30 : int64; f31 : int list; f32 : float; f33 : string; f34 : int64;
  f35 : int list; f36 : float; f37 : string; f38 : int64; f39 : int list;
  f40 : float; f41 : string; f42 : int64; f43 : int list; f44 : float;
  f45 : string; f46 : int64; f47 : int list; f48 : float; f49 : string;
  f50 : int64; f51 : int list; f52 : float; f53 : string; f54 : int64;
  f55 : int list; f56 : float; f57 : string; f58 : int64; f59 : int list;
  f60 : float; f61 : string; f62 : int64; f63 : int list; f64 : float;
  f65 : string; f66 : int64; f67 : int list; f68 : float; mutable f69 : string;
}
let make n = {
  f0 = float (n + 0); f1 = string_of_int (n + 1); f2 = Int64.of_int (n + 2);
  f3 = [ n; 3 ]; f4 = float (n + 4); f5 = string_of_int (n + 5);
  f6 = Int64.of_int (n + 6); f7 = [ n; 7 ]; f8 = float (n + 8);
  f9 = string_of_int (n + 9); f10 = Int64.of_int (n + 10); f11 = [ n; 11 ];
  f12 = float (n + 12); f13 = string_of_int (n + 13); f14 = Int64.of_int (n + 14);
  f15 = [ n; 15 ]; f16 = float (n + 16); f17 = string_of_int (n + 17);
  f18 = Int64.of_int (n + 18); f19 = [ n; 19 ]; f20 = float (n + 20);
  f21 = string_of_int (n + 21); f22 = Int64.of_int (n + 22); f23 = [ n; 23 ];
  f24 = float (n + 24); f25 = string_of_int (n + 25); f26 = Int64.of_int (n + 26);
  f27 = [ n; 27 ]; f28 = float (n + 28); f29 = string_of_int (n + 29);
  f30 = Int64.of_int (n + 30); f31 = [ n; 31 ]; f32 = float (n + 32);
  f33 = string_of_int (n + 33); f34 = Int64.of_int (n + 34); f35 = [ n; 35 ];
  f36 = float (n + 36); f37 = string_of_int (n + 37); f38 = Int64.of_int (n + 38);
  f39 = [ n; 39 ]; f40 = float (n + 40); f41 = string_of_int (n + 41);
  f42 = Int64.of_int (n + 42); f43 = [ n; 43 ]; f44 = float (n + 44);
  f45 = string_of_int (n + 45); f46 = Int64.of_int (n + 46); f47 = [ n; 47 ];
  f48 = float (n + 48); f49 = string_of_int (n + 49); f50 = Int64.of_int (n + 50);
  f51 = [ n; 51 ]; f52 = float (n + 52); f53 = string_of_int (n + 53);
  f54 = Int64.of_int (n + 54); f55 = [ n; 55 ]; f56 = float (n + 56);
  f57 = string_of_int (n + 57); f58 = Int64.of_int (n + 58); f59 = [ n; 59 ];
  f60 = float (n + 60); f61 = string_of_int (n + 61); f62 = Int64.of_int (n + 62);
  f63 = [ n; 63 ]; f64 = float (n + 64); f65 = string_of_int (n + 65);
  f66 = Int64.of_int (n + 66); f67 = [ n; 67 ]; f68 = float (n + 68);
  f69 = string_of_int (n + 69);
}
let () =
  let kept = Array.init 500 (fun n -> ignore (Sys.opaque_identity (make n)); make n) in
  Gc.compact ();
  Array.iteri (fun n w -> w.f69 <- string_of_int (n + 69)) kept;
  Array.iteri (fun n _ -> if n land 1 = 0 then kept.(n) <- make n) kept;
  Gc.compact ();
  let same = ref 0 in
  Array.iteri (fun n w -> if w = make n then incr same) kept;
  let w = kept.(499) in
  Printf.printf "%d %g %s %Ld %s %d\n" !same w.f64 w.f65 w.f66 w.f69 (Hashtbl.hash w)
