(** Immutable maps with ordered keys, as balanced trees. *)

(** A type with a total order. *)
module type OrderedType = sig
  type t

  val compare : t -> t -> int
  (** A total order on maps, given one on values. *)
end

(** Maps with one type of key. *)
module type S = sig
  type key

  type !+'a t

  val empty : 'a t
  (** Has no bindings. *)

  val add : key -> 'a -> 'a t -> 'a t
  (** Binds a key; the same map, physically, if it had that very value. *)

  val add_to_list : key -> 'a -> 'a list t -> 'a list t
  (** Puts an element in front of a key's list. *)

  val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
  (** Changes, adds or removes a binding, as a function of the present one says. *)

  val singleton : key -> 'a -> 'a t
  (** Has one binding. *)

  val remove : key -> 'a t -> 'a t
  (** Without a key; the same map, physically, if it was not bound. *)

  val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
  (** Combines two maps with a function of each key and its value, if any, in each. *)

  val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
  (** The bindings of either, with a function to settle the keys in both. *)

  val cardinal : 'a t -> int
  (** The number of bindings, in linear time. *)

  val bindings : 'a t -> (key * 'a) list
  (** The bindings in increasing order of key. *)

  val min_binding : 'a t -> (key * 'a)
  (** The binding of the least key; raises [Not_found]. *)

  val min_binding_opt : 'a t -> (key * 'a) option
  (** The binding of the least key, if any. *)

  val max_binding : 'a t -> (key * 'a)
  (** The binding of the greatest key; raises [Not_found]. *)

  val max_binding_opt : 'a t -> (key * 'a) option
  (** The binding of the greatest key, if any. *)

  val choose : 'a t -> (key * 'a)
  (** The binding of the least key; raises [Not_found]. *)

  val choose_opt : 'a t -> (key * 'a) option
  (** The binding of the least key, if any. *)

  val find : key -> 'a t -> 'a
  (** The value of a key; raises [Not_found]. *)

  val find_opt : key -> 'a t -> 'a option
  (** The value of a key, if any. *)

  val find_first : (key -> bool) -> 'a t -> key * 'a
  (** The binding of the least key to pass a test that is false, then true; raises [Not_found]. *)

  val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
  (** Like [find_first], with [None] if none passes. *)

  val find_last : (key -> bool) -> 'a t -> key * 'a
  (** The binding of the greatest key to pass a test that is true, then false; raises [Not_found]. *)

  val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  (** Like [find_last], with [None] if none passes. *)

  val iter : (key -> 'a -> unit) -> 'a t -> unit
  (** Calls a function on each binding, in increasing order of key. *)

  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  (** Threads an accumulator through the bindings, in increasing order of key. *)

  val map : ('a -> 'b) -> 'a t -> 'b t
  (** Applies a function to each value, in increasing order of key. *)

  val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
  (** Like [map], and passes the key too. *)

  val filter : (key -> 'a -> bool) -> 'a t -> 'a t
  (** The bindings that pass a test; the same map, physically, if all do. *)

  val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
  (** Like [mapi], leaving out each [None]. *)

  val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
  (** The bindings that pass a test, and those that fail. *)

  val split : key -> 'a t -> 'a t * 'a option * 'a t
  (** The bindings below a key, its value if any, and those above. *)

  val is_empty : 'a t -> bool
  (** Whether there are no bindings. *)

  val mem : key -> 'a t -> bool
  (** Whether a key is bound. *)

  val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
  (** Whether two maps have the same keys, with equal values. *)

  val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
  (** A total order on maps, given one on values. *)

  val for_all : (key -> 'a -> bool) -> 'a t -> bool
  (** Whether every binding passes a test. *)

  val exists : (key -> 'a -> bool) -> 'a t -> bool
  (** Whether some binding passes a test. *)

  val to_list : 'a t -> (key * 'a) list
  (** The bindings in increasing order of key. *)

  val of_list : (key * 'a) list -> 'a t
  (** A map of the pairs; the last for a key wins. *)

  val to_seq : 'a t -> (key * 'a) Seq.t
  (** The bindings in increasing order of key, on demand. *)

  val to_rev_seq : 'a t -> (key * 'a) Seq.t
  (** The bindings in decreasing order of key, on demand. *)

  val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
  (** The bindings from a key upwards, on demand. *)

  val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
  (** Adds each pair of a sequence. *)

  val of_seq : (key * 'a) Seq.t -> 'a t
  (** A map of the pairs; the last for a key wins. *)
end

(** Maps under the given order. *)
module Make (Ord : OrderedType) : S with type key = Ord.t
