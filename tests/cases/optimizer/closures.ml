(* Calls made direct or specialised still reach the right function, at the right time. *)
let hide = Sys.opaque_identity
type 'a slot = { mutable step : 'a -> 'a -> 'a }
let staged a = print_string "staged "; fun b -> a - b
let weighted k a b = k * a + b
let[@inline never] run slot n = let s = ref 1 in for i = 1 to n do s := slot.step !s i done; !s
let rec factorial n k = if n = 0 then k 1 else factorial (n - 1) (fun r -> k (n * r))
let rec compose n f = if n = 0 then f else compose (n - 1) (fun x -> f (f x))
let twice f x = f (f x)
exception Carry of (int -> int)
let () =
  let slot = { step = ( + ) } in
  List.iter (fun step -> slot.step <- step; Printf.printf "%d\n" (run slot (hide 3))) [ ( * ); staged; weighted (hide 2) ];
  Printf.printf "%d %d %d\n" (factorial (hide 10) Fun.id) (compose (hide 4) succ 0) (twice twice twice twice succ 0);
  let shift = hide 5 in
  Printf.printf "%d\n" (try if shift > 0 then raise (Carry (( + ) shift)) else 0 with Carry f -> f 1);
  let made = ref [] in
  for i = 1 to hide 3 do
    let own = ref i in
    made := (fun () -> incr own; !own * i) :: !made
  done;
  List.iter (fun f -> ignore (f ()); Printf.printf "%d " (f ())) !made;
  let noisy = Seq.map (fun x -> Printf.printf "<%d>" x; x) (Seq.ints shift) in
  let kept = noisy |> Seq.filter (fun x -> x mod 2 = 0) |> Seq.take 2 |> Seq.scan ( + ) 0 in
  Printf.printf " %d %d\n" (Seq.fold_left ( + ) 0 kept) (Seq.length kept);
  let seen = ref 0 in
  (try List.iter (fun x -> seen := !seen + x; if x = shift then raise Exit) [ 1; 5; 9 ] with Exit -> incr seen);
  Printf.printf "%d %g %g %b\n" !seen (1. /. (0. *. -1.)) (1. /. (hide (-0.) +. 0.)) (let x = 0. /. 0. in x = x)
