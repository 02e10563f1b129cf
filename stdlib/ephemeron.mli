(** Ephemerons and their tables. They hold keys and data strongly, so no binding is ever lost. *)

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

  val length : 'a t -> int
  (** The number of bindings, hidden ones too. *)

  val stats : 'a t -> Hashtbl.statistics
  (** How the bindings are spread over the buckets. *)

  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Calls [add] on each pair. *)

  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Calls [replace] on each pair. *)

  val of_seq : (key * 'a) Seq.t -> 'a t
  (** A table of the pairs; the last for a key wins. *)

  val clean : 'a t -> unit
  (** Does nothing, since no binding dies. *)

  val stats_alive : 'a t -> Hashtbl.statistics
  (** The same as [stats]. *)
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

  val length : 'a t -> int
  (** The number of bindings, hidden ones too. *)

  val stats : 'a t -> Hashtbl.statistics
  (** How the bindings are spread over the buckets. *)

  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Calls [add] on each pair. *)

  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  (** Calls [replace] on each pair. *)

  val of_seq : (key * 'a) Seq.t -> 'a t
  (** A table of the pairs; the last for a key wins. *)

  val clean : 'a t -> unit
  (** Does nothing, since no binding dies. *)

  val stats_alive : 'a t -> Hashtbl.statistics
  (** The same as [stats]. *)
end

(** Ephemerons with one key. *)
module K1 : sig
  type ('k, 'd) t

  val make : 'k -> 'd -> ('k, 'd) t
  (** Ties a datum to keys. *)

  val query : ('k, 'd) t -> 'k -> 'd option
  (** The datum, if the keys are physically those that it is tied to. *)

  (** Tables that use the given equality and hash. *)
  module Make (H : Hashtbl.HashedType) : S with type key = H.t

  (** Tables that use the given equality and seeded hash. *)
  module MakeSeeded (H : Hashtbl.SeededHashedType) : SeededS with type key = H.t

  (** Lists of ephemerons. *)
  module Bucket : sig
    type ('k, 'd) t

    val make : unit -> ('k, 'd) t
    (** An empty list. *)

    val add : ('k, 'd) t -> 'k -> 'd -> unit
    (** Adds an ephemeron in front. *)

    val remove : ('k, 'd) t -> 'k -> unit
    (** Removes the first ephemeron with these very keys, if any. *)

    val find : ('k, 'd) t -> 'k -> 'd option
    (** The datum of the first ephemeron with these very keys, if any. *)

    val length : ('k, 'd) t -> int
    (** The number of ephemerons. *)

    val clear : ('k, 'd) t -> unit
    (** Removes every ephemeron. *)
  end
end

(** Ephemerons with two keys. *)
module K2 : sig
  type ('k1, 'k2, 'd) t

  val make : 'k1 -> 'k2 -> 'd -> ('k1, 'k2, 'd) t
  (** Ties a datum to keys. *)

  val query : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> 'd option
  (** The datum, if the keys are physically those that it is tied to. *)

  (** Tables that use the given equality and hash. *)
  module Make (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) : S with type key = H1.t * H2.t

  (** Tables that use the given equality and seeded hash. *)
  module MakeSeeded (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) : SeededS with type key = H1.t * H2.t

  (** Lists of ephemerons. *)
  module Bucket : sig
    type ('k1, 'k2, 'd) t

    val make : unit -> ('k1, 'k2, 'd) t
    (** An empty list. *)

    val add : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> 'd -> unit
    (** Adds an ephemeron in front. *)

    val remove : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> unit
    (** Removes the first ephemeron with these very keys, if any. *)

    val find : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> 'd option
    (** The datum of the first ephemeron with these very keys, if any. *)

    val length : ('k1, 'k2, 'd) t -> int
    (** The number of ephemerons. *)

    val clear : ('k1, 'k2, 'd) t -> unit
    (** Removes every ephemeron. *)
  end
end

(** Ephemerons with an array of keys. *)
module Kn : sig
  type ('k, 'd) t

  val make : 'k array -> 'd -> ('k, 'd) t
  (** Ties a datum to keys. *)

  val query : ('k, 'd) t -> 'k array -> 'd option
  (** The datum, if the keys are physically those that it is tied to. *)

  (** Tables that use the given equality and hash. *)
  module Make (H : Hashtbl.HashedType) : S with type key = H.t array

  (** Tables that use the given equality and seeded hash. *)
  module MakeSeeded (H : Hashtbl.SeededHashedType) : SeededS with type key = H.t array

  (** Lists of ephemerons. *)
  module Bucket : sig
    type ('k, 'd) t

    val make : unit -> ('k, 'd) t
    (** An empty list. *)

    val add : ('k, 'd) t -> 'k array -> 'd -> unit
    (** Adds an ephemeron in front. *)

    val remove : ('k, 'd) t -> 'k array -> unit
    (** Removes the first ephemeron with these very keys, if any. *)

    val find : ('k, 'd) t -> 'k array -> 'd option
    (** The datum of the first ephemeron with these very keys, if any. *)

    val length : ('k, 'd) t -> int
    (** The number of ephemerons. *)

    val clear : ('k, 'd) t -> unit
    (** Removes every ephemeron. *)
  end
end
