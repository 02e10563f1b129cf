(** Locks, for a program with one thread. *)

type t

val create : unit -> t
(** A lock that is free. *)

val lock : t -> unit
(** Takes the lock; raises [Sys_error] if it is taken. *)

val try_lock : t -> bool
(** Takes the lock if it is free, and says whether it did. *)

val unlock : t -> unit
(** Frees the lock; raises [Sys_error] if it is free. *)

val protect : t -> (unit -> 'a) -> 'a
(** Runs a function with the lock taken, and frees it whatever happens. *)
