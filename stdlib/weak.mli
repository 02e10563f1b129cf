(** Weak arrays and sets. They hold their contents strongly, so the collector never empties them. *)

type !'a t

val create : int -> 'a t
(** An array of that many empty places. *)

val length : 'a t -> int
(** The number of places. *)

val set : 'a t -> int -> 'a option -> unit
(** Fills or empties a place. *)

val get : 'a t -> int -> 'a option
(** The contents of a place. *)

val get_copy : 'a t -> int -> 'a option
(** A shallow copy of the contents of a place. *)

val check : 'a t -> int -> bool
(** Whether a place is full. *)

val fill : 'a t -> int -> int -> 'a option -> unit
(** Stores one value throughout the range with a given start and length, which must be valid. *)

val blit : 'a t -> int -> 'a t -> int -> int -> unit
(** Copies a range: source, its start, target, its start, length. The ranges may overlap. *)

(** Sets with one type of element. *)
module type S = sig
  type data

  type t

  val create : int -> t
  (** An empty set sized for about that many elements. *)

  val clear : t -> unit
  (** Removes every element. *)

  val merge : t -> data -> data
  (** The element equal to a value, which is added if there is none. *)

  val add : t -> data -> unit
  (** Adds an element, even if an equal one is there. *)

  val remove : t -> data -> unit
  (** Removes one element equal to a value, if any. *)

  val find : t -> data -> data
  (** An element equal to a value; raises [Not_found]. *)

  val find_opt : t -> data -> data option
  (** An element equal to a value, if any. *)

  val find_all : t -> data -> data list
  (** Every element equal to a value. *)

  val mem : t -> data -> bool
  (** Whether some element equals a value. *)

  val iter : (data -> unit) -> t -> unit
  (** Calls a function on each element, in no set order. *)

  val fold : (data -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  (** Threads an accumulator through the elements, in no set order. *)

  val count : t -> int
  (** The number of elements. *)

  val stats : t -> int * int * int * int * int * int
  (** The number of buckets, of elements and of places, then the least, median and greatest bucket length. *)
end

(** Sets that use the given equality and hash. *)
module Make (H : Hashtbl.HashedType) : S with type data = H.t
