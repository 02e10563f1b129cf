(* A program has one thread, so a call that blocks only its own thread may as well block the process. *)

type t = int

exception Exit

external create : ('a -> 'b) -> 'a -> t = "%unsupported Thread.create"
external join : t -> unit = "%unsupported Thread.join"
external exit : unit -> unit = "%unsupported Thread.exit"
external wait_signal : int list -> int = "%unsupported Thread.wait_signal"

let self () = 0
let id thread = thread
let yield () = ()
let delay = Unix.sleepf
let select = Unix.select
let sigmask = Unix.sigprocmask
let wait_pid pid = Unix.waitpid [] pid
let wait_timed_read fd seconds = select [ fd ] [] [] seconds <> ([], [], [])
let wait_timed_write fd seconds = select [] [ fd ] [] seconds <> ([], [], [])

let default_uncaught_exception_handler exn =
  prerr_endline ("Thread 0 killed on uncaught exception " ^ Printexc.to_string exn)

let set_uncaught_exception_handler _ = ()
