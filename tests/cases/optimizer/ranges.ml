(* Checks and sign corrections go only where no wrap-around or bad index can reach. *)
let hide = Sys.opaque_identity
let attempt name f = Printf.printf "%s: %s\n" name (try string_of_int (f ()) with Invalid_argument m -> m | Division_by_zero -> "zero")
let[@inline never] sum a low high = let s = ref 0 in for i = low to high do s := !s + a.(i) done; !s
let[@inline never] ahead a = let s = ref 0 in for i = 0 to Array.length a - 1 do s := !s + a.(i + 1) done; !s
let[@inline never] behind a = let s = ref 0 in for i = Array.length a - 1 downto 0 do s := !s + a.(i - 1) done; !s
let[@inline never] stride a step = let i = ref 1 and s = ref 0 in while !i < Array.length a do s := !s + a.(!i); i := !i + step done; !s
let[@inline never] halves start = let i = ref start and s = ref 0 in
  if start >= 0 then for _ = 1 to 4 do s := !s + (!i / 2) mod 1000 + !i mod 8; incr i done; !s
let[@inline never] wrapped a k = a.(k mod Array.length a)
let[@inline never] before a n = if n <= Array.length a then sum a 0 (n - 1) else 0
let[@inline never] row m i n log = let s = ref 0 in for j = 0 to n - 1 do incr log; s := !s + m.(i).(j) done; !s
let[@inline never] moving m = let s = ref 0 in for j = 0 to 1 do s := !s + m.(0).(j); m.(0) <- m.(1) done; !s
let () =
  let a = hide [| 1; 2; 3; 4 |] in
  attempt "whole" (fun () -> sum a 0 3);
  attempt "over" (fun () -> sum a 0 4);
  attempt "ahead" (fun () -> ahead a);
  attempt "behind" (fun () -> behind a);
  List.iter (fun step -> attempt "stride" (fun () -> stride a step)) [ 2; -1; max_int ];
  List.iter (fun start -> attempt "halves" (fun () -> halves start)) [ 5; max_int - 1 ];
  List.iter (fun k -> attempt "wrapped" (fun () -> wrapped a k)) [ 7; -1; -4 ];
  attempt "wrapped" (fun () -> wrapped [||] 1);
  List.iter (fun n -> attempt "before" (fun () -> before a n)) [ 4; min_int ];
  let log = ref 0 in
  List.iter (fun (i, n) -> attempt "row" (fun () -> row [| a |] i n log); Printf.printf "%d\n" !log) [ (0, 4); (1, 0); (1, 2) ];
  attempt "moving" (fun () -> moving [| a; [| 10; 20 |] |]);
  attempt "least" (fun () -> min_int / -1 + hide min_int / -1 + hide (-7) mod 4 + Bool.to_int (hide (-8) mod 4 = 0))
