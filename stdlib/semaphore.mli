(** Semaphores, for a program with one thread. *)

(** Semaphores with any number of permits. *)
module Counting : sig
  type t

  val make : int -> t
  (** A semaphore with its first permits. *)

  val release : t -> unit
  (** Gives a permit. *)

  val acquire : t -> unit
  (** Takes a permit; raises [Sys_error] if there is none, since none could come. *)

  val try_acquire : t -> bool
  (** Takes a permit if there is one, and says whether it did. *)

  val get_value : t -> int
  (** The number of permits. *)
end

(** Semaphores with at most one permit. *)
module Binary : sig
  type t

  val make : bool -> t
  (** A semaphore with its first permits. *)

  val release : t -> unit
  (** Gives a permit. *)

  val acquire : t -> unit
  (** Takes a permit; raises [Sys_error] if there is none, since none could come. *)

  val try_acquire : t -> bool
  (** Takes a permit if there is one, and says whether it did. *)
end
