(** Condition variables, for a program with one thread. *)

type t

val create : unit -> t
(** A new condition. *)

val wait : t -> Mutex.t -> unit
(** Raises [Sys_error], since nothing could end the wait. *)

val signal : t -> unit
(** Does nothing, since nothing can be waiting. *)

val broadcast : t -> unit
(** Does nothing, since nothing can be waiting. *)
