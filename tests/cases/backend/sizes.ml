(* Arrays and strings of each size at which allocation takes another path, kept across collections. *)
let sizes = [ 0; 1; 2; 3; 7; 8; 9; 255; 256; 257; 4094; 4095; 4096; 9000; 33000; 70000 ]
let () =
  let kept =
    List.map
      (fun n ->
        let young = string_of_int n in
        let boxed = Array.make n young and floats = Array.make n (float n) and zeros = Array.make n 0 in
        if n > 1 then boxed.(n - 1) <- young ^ "!";
        let half = Array.sub boxed (n / 2) (n - (n / 2)) in
        (n, boxed, floats, zeros, half, String.init n (fun i -> Char.chr (i land 127))))
      sizes
  in
  Gc.compact ();
  List.iter
    (fun (n, boxed, floats, zeros, half, text) ->
      let length = Array.fold_left (fun sum s -> sum + String.length s) 0 in
      let twin = Bytes.of_string text in
      let equal = Bytes.to_string twin = text in
      if n > 0 then Bytes.set twin (n - 1) '\200';
      Printf.printf "%d %d %g %d %d %b %b %d %d %d\n" n (length boxed) (Array.fold_left ( +. ) 0. floats)
        (Array.fold_left ( + ) 0 zeros) (length half) equal (Bytes.to_string twin = text)
        (compare text (Bytes.to_string twin)) (compare (text ^ "\000") text) (Hashtbl.hash text))
    kept
(* Stores that never allocate must not grow the remembered set for ever. *)
let () =
  let old = "old" and table = Array.make 100 "" in
  Gc.minor ();
  let young = String.make 3 'y' in
  for i = 0 to 200_099 do table.(i mod 100) <- (if i / 100 land 1 = 0 then young else old) done;
  Gc.minor ();
  ignore (Sys.opaque_identity (List.init 100_000 Fun.id));
  print_endline (table.(0) ^ table.(99))
