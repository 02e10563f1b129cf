(** Domains. A program has only its main one. *)

type !'a t

val spawn : (unit -> 'a) -> 'a t
(** Not supported. *)

val join : 'a t -> 'a
(** The result of a spawned domain. *)

type id = private int

val get_id : 'a t -> id
(** The identifier of a spawned domain. *)

val self : unit -> id
(** The identifier of the running domain. *)

val before_first_spawn : (unit -> unit) -> unit
(** Does nothing, since no domain is ever spawned. *)

val at_exit : (unit -> unit) -> unit
(** Registers a function to run when the program ends, before those of [Stdlib.at_exit]. *)

val cpu_relax : unit -> unit
(** Does nothing. *)

val is_main_domain : unit -> bool
(** Always true. *)

val recommended_domain_count : unit -> int
(** Always 1. *)

val self_index : unit -> int
(** Always 0. *)

(** Variables that belong to a domain. *)
module DLS : sig
  type 'a key

  val new_key : ?split_from_parent:('a -> 'a) -> (unit -> 'a) -> 'a key
  (** A variable whose first value is computed when first needed. *)

  val get : 'a key -> 'a
  (** The variable's value. *)

  val set : 'a key -> 'a -> unit
  (** Replaces the variable's value. *)
end
