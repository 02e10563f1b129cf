(* A handler runs once for each delivery, and may raise. *)
let deliver signal = Unix.kill (Unix.getpid ()) signal; Sys.poll_actions ()

let () =
  Sys.set_signal Sys.sigusr1 (Signal_handle (fun signal -> print_endline (string_of_bool (signal = Sys.sigusr1))));
  deliver Sys.sigusr1;
  deliver Sys.sigusr1;
  Sys.poll_actions ();
  (match Sys.signal Sys.sigusr1 Signal_ignore with Signal_handle _ -> print_endline "was handled" | _ -> ());
  deliver Sys.sigusr1;
  Sys.catch_break true;
  try deliver Sys.sigint with Sys.Break -> print_endline "break"
