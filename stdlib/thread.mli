(** Threads. A program has only its main one. *)

type t

val create : ('a -> 'b) -> 'a -> t
(** Not supported. *)

val self : unit -> t
(** The running thread. *)

val id : t -> int
(** The number of a thread. *)

exception Exit

val exit : unit -> unit
(** Not supported. *)

val delay : float -> unit
(** Sleeps for that many seconds. *)

val join : t -> unit
(** Not supported. *)

val yield : unit -> unit
(** Does nothing. *)

val wait_timed_read : Unix.file_descr -> float -> bool
(** Waits at most that many seconds until a descriptor can be read, and says whether it can. *)

val wait_timed_write : Unix.file_descr -> float -> bool
(** Waits at most that many seconds until a descriptor can be written, and says whether it can. *)

val select :
  Unix.file_descr list -> Unix.file_descr list -> Unix.file_descr list -> float ->
  Unix.file_descr list * Unix.file_descr list * Unix.file_descr list
(** The same as [Unix.select]. *)

val wait_pid : int -> int * Unix.process_status
(** Waits for a process to end. *)

val sigmask : Unix.sigprocmask_command -> int list -> int list
(** The same as [Unix.sigprocmask]. *)

val wait_signal : int list -> int
(** Not supported. *)

val default_uncaught_exception_handler : exn -> unit
(** Reports an exception on standard error. *)

val set_uncaught_exception_handler : (exn -> unit) -> unit
(** Does nothing, since it concerns only created threads. *)
