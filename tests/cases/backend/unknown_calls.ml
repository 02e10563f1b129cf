(* Every way to split the arguments of functions that the compiler cannot see, with floats among them. *)
let hide = Sys.opaque_identity
let show = print_endline
let nine tag a (b : float) c (d : int64) e (f : float) g h =
  Printf.sprintf "%s %d %g %s %Ld %d %g %s %d" tag a b c d (List.length e) f g h
let () =
  let suffix = hide "!" in
  let captured tag a b c d e f g h = nine tag a b c d e f g h ^ suffix in
  List.iter
    (fun f ->
      let f = hide f and s = String.make 2 'x' in
      show (f "all" 1 2.5 s 4L [ s ] 6.5 s 8);
      show ((hide (f "1+8")) 1 2.5 s 4L [ s ] 6.5 s 8);
      show ((hide (f "5+4" 1 2.5 s 4L)) [ s ] 6.5 s 8);
      show ((hide (f "6+3" 1 2.5 s 4L [ s ])) 6.5 s 8);
      show ((hide (f "8+1" 1 2.5 s 4L [ s ] 6.5 s)) 8);
      show ((hide ((hide ((hide (f "2+2+2+3" 1)) 2.5 s)) 4L [ s ])) 6.5 s 8))
    [ nine; captured;
      (fun t a -> hide (fun b c d -> hide (fun e -> hide (nine t a b c d e))));
      (fun t a b c d e f -> Gc.minor (); hide (nine t a b c d e f)) ]
let () =
  let five a b c d e = a +. (10. *. b) +. (100. *. c) +. (1000. *. d) +. (10000. *. e) in
  let f = hide five in
  List.iter (Printf.printf "%g\n")
    [ (hide (f 1.)) 2. 3. 4. 5.; (hide (f 1. 2.)) 3. 4. 5.; (hide (f 1. 2. 3.)) 4. 5.; (hide (f 1. 2. 3. 4.)) 5. ]
(* More integers and floats than there are registers, in constant stack. *)
let[@inline never] rec ping n a b c d e f g (p : float) q r s t u v w x y =
  if n = 0 then float (a + (2 * b) + (3 * c) + (4 * d) + (5 * e) + (6 * f) + (7 * g))
    +. p -. q +. r -. s +. t -. u +. v -. w +. (x *. y)
  else (hide pong) (n - 1) g a b c d e f y p q r s t u v w x
and pong n a b c d e f g p q r s t u v w x y = ping n a b c d e f (g + 1) p q r s t u v w x (y +. 1.)
let () = Printf.printf "%.0f\n" (ping 100_003 1 2 3 4 5 6 7 1. 2. 3. 4. 5. 6. 7. 8. 9. 10.)
