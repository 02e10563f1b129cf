(* A handler runs once for each delivery, and may raise. *)
let calls = ref 0

let deliver signal =
  let before = !calls in
  Unix.kill (Unix.getpid ()) signal;
  while !calls = before do Sys.poll_actions () done

let () =
  Sys.set_signal Sys.sigusr1 (Signal_handle (fun signal -> if signal = Sys.sigusr1 then incr calls));
  deliver Sys.sigusr1;
  deliver Sys.sigusr1;
  Sys.poll_actions ();
  print_endline (string_of_int !calls);
  (match Sys.signal Sys.sigusr1 Signal_ignore with Signal_handle _ -> print_endline "was handled" | _ -> ());
  Unix.kill (Unix.getpid ()) Sys.sigusr1;
  Sys.catch_break true;
  try deliver Sys.sigint with Sys.Break -> print_endline "break"
