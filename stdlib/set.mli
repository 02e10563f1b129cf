(** Immutable sets of ordered elements, as balanced trees. *)

(** A type with a total order. *)
module type OrderedType = sig
  type t

  val compare : t -> t -> int
  (** A total order: negative, zero or positive. *)
end

(** Sets of one type of element. *)
module type S = sig
  type elt

  type t

  val empty : t
  (** Has no elements. *)

  val add : elt -> t -> t
  (** With one more element; the same set, physically, if it was there. *)

  val singleton : elt -> t
  (** Has one element. *)

  val remove : elt -> t -> t
  (** Without an element; the same set, physically, if it was not there. *)

  val union : t -> t -> t
  (** The elements of either. *)

  val inter : t -> t -> t
  (** The elements of both. *)

  val disjoint : t -> t -> bool
  (** Whether no element is in both. *)

  val diff : t -> t -> t
  (** The elements of the first that are not in the second. *)

  val cardinal : t -> int
  (** The number of elements, in linear time. *)

  val elements : t -> elt list
  (** The elements in increasing order. *)

  val min_elt : t -> elt
  (** The least element; raises [Not_found]. *)

  val min_elt_opt : t -> elt option
  (** The least element, if any. *)

  val max_elt : t -> elt
  (** The greatest element; raises [Not_found]. *)

  val max_elt_opt : t -> elt option
  (** The greatest element, if any. *)

  val choose : t -> elt
  (** The least element; raises [Not_found]. *)

  val choose_opt : t -> elt option
  (** The least element, if any. *)

  val find : elt -> t -> elt
  (** The element that equals a value; raises [Not_found]. *)

  val find_opt : elt -> t -> elt option
  (** The element that equals a value, if any. *)

  val find_first : (elt -> bool) -> t -> elt
  (** The least element to pass a test that is false, then true; raises [Not_found]. *)

  val find_first_opt : (elt -> bool) -> t -> elt option
  (** Like [find_first], with [None] if none passes. *)

  val find_last : (elt -> bool) -> t -> elt
  (** The greatest element to pass a test that is true, then false; raises [Not_found]. *)

  val find_last_opt : (elt -> bool) -> t -> elt option
  (** Like [find_last], with [None] if none passes. *)

  val iter : (elt -> unit) -> t -> unit
  (** Calls a function on each element, in increasing order. *)

  val fold : (elt -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  (** Threads an accumulator through the elements, in increasing order. *)

  val map : (elt -> elt) -> t -> t
  (** The set of a function's results; the same set, physically, if each is its argument. *)

  val filter : (elt -> bool) -> t -> t
  (** The elements that pass a test; the same set, physically, if all do. *)

  val filter_map : (elt -> elt option) -> t -> t
  (** Like [map], leaving out each [None]. *)

  val partition : (elt -> bool) -> t -> t * t
  (** The elements that pass a test, and those that fail. *)

  val split : elt -> t -> t * bool * t
  (** The elements below a value, whether it is there, and those above. *)

  val is_empty : t -> bool
  (** Whether there are no elements. *)

  val mem : elt -> t -> bool
  (** Whether a value is an element. *)

  val equal : t -> t -> bool
  (** Whether two sets have the same elements. *)

  val compare : t -> t -> int
  (** A total order on sets. *)

  val subset : t -> t -> bool
  (** Whether every element of the first is in the second. *)

  val for_all : (elt -> bool) -> t -> bool
  (** Whether every element passes a test; stops at the first that fails. *)

  val exists : (elt -> bool) -> t -> bool
  (** Whether some element passes a test; stops at the first that does. *)

  val to_list : t -> elt list
  (** The elements in increasing order. *)

  val of_list : elt list -> t
  (** Collects the elements of a list. *)

  val to_seq_from : elt -> t -> elt Seq.t
  (** The elements from a value upwards, on demand. *)

  val to_seq : t -> elt Seq.t
  (** The elements in increasing order, on demand. *)

  val to_rev_seq : t -> elt Seq.t
  (** The elements in decreasing order, on demand. *)

  val add_seq : elt Seq.t -> t -> t
  (** Adds each element of a sequence. *)

  val of_seq : elt Seq.t -> t
  (** Collects the elements of a sequence. *)
end

(** Sets under the given order. *)
module Make (Ord : OrderedType) : S with type elt = Ord.t
