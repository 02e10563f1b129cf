(** Cells with atomic operations. *)

type !'a t

val make : 'a -> 'a t
(** A new cell. *)

val make_contended : 'a -> 'a t
(** A new cell. *)

val get : 'a t -> 'a
(** The contents. *)

val set : 'a t -> 'a -> unit
(** Replaces the contents. *)

val exchange : 'a t -> 'a -> 'a
(** Replaces the contents, and returns the old ones. *)

val compare_and_set : 'a t -> 'a -> 'a -> bool
(** Replaces the contents if they are physically the first value, and says whether it did. *)

val fetch_and_add : int t -> int -> int
(** Adds to the contents, and returns the old ones. *)

val incr : int t -> unit
(** Adds one. *)

val decr : int t -> unit
(** Takes one away. *)
