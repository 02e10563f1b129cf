(** Open this to use the labelled forms of [Hashtbl], [Map] and [Set]. *)

module Hashtbl : sig
  type (!'a, !'b) t = ('a, 'b) Hashtbl.t

  val create : ?random:bool -> int -> ('a, 'b) t
  (** An empty table sized for about that many bindings; a random one has a seed of its own. *)

  val clear : ('a, 'b) t -> unit
  (** Removes every binding, keeping the buckets. *)

  val reset : ('a, 'b) t -> unit
  (** Removes every binding, and goes back to the first number of buckets. *)

  val copy : ('a, 'b) t -> ('a, 'b) t
  (** A new table with the same bindings. *)

  val add : ('a, 'b) t -> key:'a -> data:'b -> unit
  (** Binds a key, hiding any earlier binding. *)

  val find : ('a, 'b) t -> 'a -> 'b
  (** The current value of a key; raises [Not_found]. *)

  val find_opt : ('a, 'b) t -> 'a -> 'b option
  (** The current value of a key, if any. *)

  val find_all : ('a, 'b) t -> 'a -> 'b list
  (** Every value of a key, latest first. *)

  val mem : ('a, 'b) t -> 'a -> bool
  (** Whether a key is bound. *)

  val remove : ('a, 'b) t -> 'a -> unit
  (** Removes the current binding of a key, if any, which uncovers the one before. *)

  val replace : ('a, 'b) t -> key:'a -> data:'b -> unit
  (** Overwrites the current binding of a key, or adds one. *)

  val iter : f:(key:'a -> data:'b -> unit) -> ('a, 'b) t -> unit
  (** Calls a function on every binding, hidden ones too. *)

  val filter_map_inplace : f:(key:'a -> data:'b -> 'b option) -> ('a, 'b) t -> unit
  (** Gives each binding a new value, or removes it on [None]. *)

  val fold : f:(key:'a -> data:'b -> 'acc -> 'acc) -> ('a, 'b) t -> init:'acc -> 'acc
  (** Threads an accumulator through the bindings, in the order of [iter]. *)

  val length : ('a, 'b) t -> int
  (** The number of bindings, hidden ones too. *)

  val randomize : unit -> unit
  (** Makes tables random by default from now on. *)

  val is_randomized : unit -> bool
  (** Whether tables are random by default. *)

  val rebuild : ?random:bool -> ('a, 'b) t -> ('a, 'b) t
  (** A copy in which every key has been hashed again. *)

  type statistics = Hashtbl.statistics = {
    num_bindings : int;
    num_buckets : int;
    max_bucket_length : int;
    bucket_histogram : int array;
  }

  val stats : ('a, 'b) t -> statistics
  (** How the bindings are spread over the buckets. *)

  val to_seq : ('a, 'b) t -> ('a * 'b) Seq.t
  (** The bindings on demand, in the order of [iter]. *)

  val to_seq_keys : ('a, _) t -> 'a Seq.t
  (** The key of each binding, on demand. *)

  val to_seq_values : (_, 'b) t -> 'b Seq.t
  (** The value of each binding, on demand. *)

  val add_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit
  (** Calls [add] on each pair. *)

  val replace_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit
  (** Calls [replace] on each pair. *)

  val of_seq : ('a * 'b) Seq.t -> ('a, 'b) t
  (** A table of the pairs; the last for a key wins. *)

  (** Keys with an equality and a hash. *)
  module type HashedType = sig
    type t

    val equal : t -> t -> bool
    (** Whether two values are equal. *)

    val hash : t -> int
    (** A hash that is the same for equal keys. *)
  end

  (** Tables with one type of key. *)
  module type S = sig
    type key

    type !'a t

    val create : int -> 'a t
    (** An empty table sized for about that many bindings. *)

    val clear : 'a t -> unit
    (** Removes every binding, keeping the buckets. *)

    val reset : 'a t -> unit
    (** Removes every binding, and goes back to the first number of buckets. *)

    val copy : 'a t -> 'a t
    (** A new table with the same bindings. *)

    val add : 'a t -> key:key -> data:'a -> unit
    (** Binds a key, hiding any earlier binding. *)

    val remove : 'a t -> key -> unit
    (** Removes the current binding of a key, if any, which uncovers the one before. *)

    val find : 'a t -> key -> 'a
    (** The current value of a key; raises [Not_found]. *)

    val find_opt : 'a t -> key -> 'a option
    (** The current value of a key, if any. *)

    val find_all : 'a t -> key -> 'a list
    (** Every value of a key, latest first. *)

    val replace : 'a t -> key:key -> data:'a -> unit
    (** Overwrites the current binding of a key, or adds one. *)

    val mem : 'a t -> key -> bool
    (** Whether a key is bound. *)

    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    (** Calls a function on every binding, hidden ones too. *)

    val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
    (** Gives each binding a new value, or removes it on [None]. *)

    val fold : f:(key:key -> data:'a -> 'acc -> 'acc) -> 'a t -> init:'acc -> 'acc
    (** Threads an accumulator through the bindings, in the order of [iter]. *)

    val length : 'a t -> int
    (** The number of bindings, hidden ones too. *)

    val stats : 'a t -> statistics
    (** How the bindings are spread over the buckets. *)

    val to_seq : 'a t -> (key * 'a) Seq.t
    (** The bindings on demand, in the order of [iter]. *)

    val to_seq_keys : _ t -> key Seq.t
    (** The key of each binding, on demand. *)

    val to_seq_values : 'a t -> 'a Seq.t
    (** The value of each binding, on demand. *)

    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    (** Calls [add] on each pair. *)

    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    (** Calls [replace] on each pair. *)

    val of_seq : (key * 'a) Seq.t -> 'a t
    (** A table of the pairs; the last for a key wins. *)
  end

  (** Tables that use the given equality and hash. *)
  module Make : functor (H : HashedType) -> S with type key = H.t and type 'a t = 'a Hashtbl.Make (H).t

  (** Keys with an equality and a seeded hash. *)
  module type SeededHashedType = sig
    type t

    val equal : t -> t -> bool
    (** Whether two values are equal. *)

    val seeded_hash : int -> t -> int
    (** A hash, given a seed, that is the same for equal keys. *)
  end

  (** Tables with one type of key, which may be random. *)
  module type SeededS = sig
    type key

    type !'a t

    val create : ?random:bool -> int -> 'a t
    (** An empty table sized for about that many bindings; a random one has a seed of its own. *)

    val clear : 'a t -> unit
    (** Removes every binding, keeping the buckets. *)

    val reset : 'a t -> unit
    (** Removes every binding, and goes back to the first number of buckets. *)

    val copy : 'a t -> 'a t
    (** A new table with the same bindings. *)

    val add : 'a t -> key:key -> data:'a -> unit
    (** Binds a key, hiding any earlier binding. *)

    val remove : 'a t -> key -> unit
    (** Removes the current binding of a key, if any, which uncovers the one before. *)

    val find : 'a t -> key -> 'a
    (** The current value of a key; raises [Not_found]. *)

    val find_opt : 'a t -> key -> 'a option
    (** The current value of a key, if any. *)

    val find_all : 'a t -> key -> 'a list
    (** Every value of a key, latest first. *)

    val replace : 'a t -> key:key -> data:'a -> unit
    (** Overwrites the current binding of a key, or adds one. *)

    val mem : 'a t -> key -> bool
    (** Whether a key is bound. *)

    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    (** Calls a function on every binding, hidden ones too. *)

    val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
    (** Gives each binding a new value, or removes it on [None]. *)

    val fold : f:(key:key -> data:'a -> 'acc -> 'acc) -> 'a t -> init:'acc -> 'acc
    (** Threads an accumulator through the bindings, in the order of [iter]. *)

    val length : 'a t -> int
    (** The number of bindings, hidden ones too. *)

    val stats : 'a t -> statistics
    (** How the bindings are spread over the buckets. *)

    val to_seq : 'a t -> (key * 'a) Seq.t
    (** The bindings on demand, in the order of [iter]. *)

    val to_seq_keys : _ t -> key Seq.t
    (** The key of each binding, on demand. *)

    val to_seq_values : 'a t -> 'a Seq.t
    (** The value of each binding, on demand. *)

    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    (** Calls [add] on each pair. *)

    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    (** Calls [replace] on each pair. *)

    val of_seq : (key * 'a) Seq.t -> 'a t
    (** A table of the pairs; the last for a key wins. *)
  end

  (** Tables that use the given equality and seeded hash. *)
  module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t and type 'a t = 'a Hashtbl.MakeSeeded(H).t

  val hash : 'a -> int
  (** A 30-bit hash of the first parts of any value. *)

  val seeded_hash : int -> 'a -> int
  (** [hash] with a seed. *)

  val hash_param : int -> int -> 'a -> int
  (** [hash] with limits on the meaningful parts and on all the parts that it visits. *)

  val seeded_hash_param : int -> int -> int -> 'a -> int
  (** [hash_param] with a seed after the limits. *)
end

module Map : sig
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

    val add : key:key -> data:'a -> 'a t -> 'a t
    (** Binds a key; the same map, physically, if it had that very value. *)

    val add_to_list : key:key -> data:'a -> 'a list t -> 'a list t
    (** Puts an element in front of a key's list. *)

    val update : key:key -> f:('a option -> 'a option) -> 'a t -> 'a t
    (** Changes, adds or removes a binding, as a function of the present one says. *)

    val singleton : key -> 'a -> 'a t
    (** Has one binding. *)

    val remove : key -> 'a t -> 'a t
    (** Without a key; the same map, physically, if it was not bound. *)

    val merge : f:(key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
    (** Combines two maps with a function of each key and its value, if any, in each. *)

    val union : f:(key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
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

    val find_first : f:(key -> bool) -> 'a t -> key * 'a
    (** The binding of the least key to pass a test that is false, then true; raises [Not_found]. *)

    val find_first_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
    (** Like [find_first], with [None] if none passes. *)

    val find_last : f:(key -> bool) -> 'a t -> key * 'a
    (** The binding of the greatest key to pass a test that is true, then false; raises [Not_found]. *)

    val find_last_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
    (** Like [find_last], with [None] if none passes. *)

    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    (** Calls a function on each binding, in increasing order of key. *)

    val fold : f:(key:key -> data:'a -> 'acc -> 'acc) -> 'a t -> init:'acc -> 'acc
    (** Threads an accumulator through the bindings, in increasing order of key. *)

    val map : f:('a -> 'b) -> 'a t -> 'b t
    (** Applies a function to each value, in increasing order of key. *)

    val mapi : f:(key -> 'a -> 'b) -> 'a t -> 'b t
    (** Like [map], and passes the key too. *)

    val filter : f:(key -> 'a -> bool) -> 'a t -> 'a t
    (** The bindings that pass a test; the same map, physically, if all do. *)

    val filter_map : f:(key -> 'a -> 'b option) -> 'a t -> 'b t
    (** Like [mapi], leaving out each [None]. *)

    val partition : f:(key -> 'a -> bool) -> 'a t -> 'a t * 'a t
    (** The bindings that pass a test, and those that fail. *)

    val split : key -> 'a t -> 'a t * 'a option * 'a t
    (** The bindings below a key, its value if any, and those above. *)

    val is_empty : 'a t -> bool
    (** Whether there are no bindings. *)

    val mem : key -> 'a t -> bool
    (** Whether a key is bound. *)

    val equal : cmp:('a -> 'a -> bool) -> 'a t -> 'a t -> bool
    (** Whether two maps have the same keys, with equal values. *)

    val compare : cmp:('a -> 'a -> int) -> 'a t -> 'a t -> int
    (** A total order on maps, given one on values. *)

    val for_all : f:(key -> 'a -> bool) -> 'a t -> bool
    (** Whether every binding passes a test. *)

    val exists : f:(key -> 'a -> bool) -> 'a t -> bool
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
  module Make : functor (Ord : OrderedType) -> S with type key = Ord.t and type 'a t = 'a Map.Make (Ord).t
end

module Set : sig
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

    val find_first : f:(elt -> bool) -> t -> elt
    (** The least element to pass a test that is false, then true; raises [Not_found]. *)

    val find_first_opt : f:(elt -> bool) -> t -> elt option
    (** Like [find_first], with [None] if none passes. *)

    val find_last : f:(elt -> bool) -> t -> elt
    (** The greatest element to pass a test that is true, then false; raises [Not_found]. *)

    val find_last_opt : f:(elt -> bool) -> t -> elt option
    (** Like [find_last], with [None] if none passes. *)

    val iter : f:(elt -> unit) -> t -> unit
    (** Calls a function on each element, in increasing order. *)

    val fold : f:(elt -> 'acc -> 'acc) -> t -> init:'acc -> 'acc
    (** Threads an accumulator through the elements, in increasing order. *)

    val map : f:(elt -> elt) -> t -> t
    (** The set of a function's results; the same set, physically, if each is its argument. *)

    val filter : f:(elt -> bool) -> t -> t
    (** The elements that pass a test; the same set, physically, if all do. *)

    val filter_map : f:(elt -> elt option) -> t -> t
    (** Like [map], leaving out each [None]. *)

    val partition : f:(elt -> bool) -> t -> t * t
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

    val for_all : f:(elt -> bool) -> t -> bool
    (** Whether every element passes a test; stops at the first that fails. *)

    val exists : f:(elt -> bool) -> t -> bool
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
  module Make : functor (Ord : OrderedType) -> S with type elt = Ord.t and type t = Set.Make (Ord).t
end
