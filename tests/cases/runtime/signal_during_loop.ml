(* A signal's frame is written below the stack pointer, where no live value may be. *)

let last = ref None
let[@inline never] step x = Sys.opaque_identity (x + 1)

let[@inline never] work n k1 k2 k3 k4 k5 k6 k7 k8 k9 k10 =
  last := Some n;
  let x = ref n in
  for i = 1 to 100_000_000 do x := (!x * 31) + i done;
  let a0 = step !x in let a1 = step a0 in let a2 = step a1 in let a3 = step a2 in
  let a4 = step a3 in let a5 = step a4 in let a6 = step a5 in let a7 = step a6 in
  let a8 = step a7 in let a9 = step a8 in let b0 = step a9 in let b1 = step b0 in
  let b2 = step b1 in let b3 = step b2 in let b4 = step b3 in let b5 = step b4 in
  ignore (step (a0 + a1 + a2 + a3 + a4 + a5 + a6 + a7 + a8 + a9 + b0 + b1 + b2 + b3 + b4 + b5));
  [ k1; k2; k3; k4; k5; k6; k7; k8; k9; k10 ]

let () =
  Sys.set_signal Sys.sigalrm (Sys.Signal_handle ignore);
  ignore (Unix.setitimer Unix.ITIMER_REAL { it_interval = 0.; it_value = 0.005 });
  let o = Sys.opaque_identity in
  List.iter (Printf.printf "%d\n") (work (o 5) (o 1) (o 2) (o 3) (o 4) (o 5) (o 6) (o 7) (o 8) (o 9) (o 10));
  ignore (Sys.opaque_identity last)
