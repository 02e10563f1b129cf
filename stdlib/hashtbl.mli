(** Mutable hash tables. A new binding of a key hides the earlier ones until it is removed. *)

type (!'a, !'b) t

val create : ?random:bool -> int -> ('a, 'b) t
(** An empty table sized for about that many bindings; a random one has a seed of its own. *)

val clear : ('a, 'b) t -> unit
(** Removes every binding, keeping the buckets. *)

val reset : ('a, 'b) t -> unit
(** Removes every binding, and goes back to the first number of buckets. *)

val copy : ('a, 'b) t -> ('a, 'b) t
(** A new table with the same bindings. *)

val add : ('a, 'b) t -> 'a -> 'b -> unit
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

val replace : ('a, 'b) t -> 'a -> 'b -> unit
(** Overwrites the current binding of a key, or adds one. *)

val iter : ('a -> 'b -> unit) -> ('a, 'b) t -> unit
(** Calls a function on every binding, hidden ones too. *)

val filter_map_inplace : ('a -> 'b -> 'b option) -> ('a, 'b) t -> unit
(** Gives each binding a new value, or removes it on [None]. *)

val fold : ('a -> 'b -> 'acc -> 'acc) -> ('a, 'b) t -> 'acc -> 'acc
(** Threads an accumulator through the bindings, in the order of [iter]. *)

val length : ('a, 'b) t -> int
(** The number of bindings, hidden ones too. *)

val randomize : unit -> unit
(** Makes tables random by default from now on. *)

val is_randomized : unit -> bool
(** Whether tables are random by default. *)

val rebuild : ?random:bool -> ('a, 'b) t -> ('a, 'b) t
(** A copy in which every key has been hashed again. *)

type statistics = {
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

  val add : 'a t -> key -> 'a -> unit
  (** Binds a key, hiding any earlier binding. *)

  val remove : 'a t -> key -> unit
  (** Removes the current binding of a key, if any, which uncovers the one before. *)

  val find : 'a t -> key -> 'a
  (** The current value of a key; raises [Not_found]. *)

  val find_opt : 'a t -> key -> 'a option
  (** The current value of a key, if any. *)

  val find_all : 'a t -> key -> 'a list
  (** Every value of a key, latest first. *)

  val replace : 'a t -> key -> 'a -> unit
  (** Overwrites the current binding of a key, or adds one. *)

  val mem : 'a t -> key -> bool
  (** Whether a key is bound. *)

  val iter : (key -> 'a -> unit) -> 'a t -> unit
  (** Calls a function on every binding, hidden ones too. *)

  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  (** Gives each binding a new value, or removes it on [None]. *)

  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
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
module Make (H : HashedType) : S with type key = H.t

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

  val add : 'a t -> key -> 'a -> unit
  (** Binds a key, hiding any earlier binding. *)

  val remove : 'a t -> key -> unit
  (** Removes the current binding of a key, if any, which uncovers the one before. *)

  val find : 'a t -> key -> 'a
  (** The current value of a key; raises [Not_found]. *)

  val find_opt : 'a t -> key -> 'a option
  (** The current value of a key, if any. *)

  val find_all : 'a t -> key -> 'a list
  (** Every value of a key, latest first. *)

  val replace : 'a t -> key -> 'a -> unit
  (** Overwrites the current binding of a key, or adds one. *)

  val mem : 'a t -> key -> bool
  (** Whether a key is bound. *)

  val iter : (key -> 'a -> unit) -> 'a t -> unit
  (** Calls a function on every binding, hidden ones too. *)

  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  (** Gives each binding a new value, or removes it on [None]. *)

  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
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
module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t

val hash : 'a -> int
(** A 30-bit hash of the first parts of any value. *)

val seeded_hash : int -> 'a -> int
(** [hash] with a seed. *)

val hash_param : int -> int -> 'a -> int
(** [hash] with limits on the meaningful parts and on all the parts that it visits. *)

val seeded_hash_param : int -> int -> int -> 'a -> int
(** [hash_param] with a seed after the limits. *)
