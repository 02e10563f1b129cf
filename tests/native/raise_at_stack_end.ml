(* Finds the greatest depth from which an exception can be raised. Recording its trace needs stack too. *)

let () = Printexc.record_backtrace true
let[@inline never] rec down f n = if n = 0 then f () else Sys.opaque_identity (down f (n - 1))
let[@inline never] fits n =
  try down (Sys.opaque_identity (fun () -> raise Exit)) n with Exit -> true | Stack_overflow -> false
let rec search low high =
  if high - low <= 1 then low
  else let middle = (low + high) / 2 in if fits middle then search middle high else search low middle
let () = print_endline (string_of_bool (search 0 (1 lsl 28) > 1000))
