(** Values that may be absent. *)

type 'a t = 'a option = None | Some of 'a

val none : 'a option
(** [None]. *)

val some : 'a -> 'a option
(** Wraps a value in [Some]. *)

val value : 'a option -> default:'a -> 'a
(** The contents, or a default. *)

val get : 'a option -> 'a
(** The contents; raises [Invalid_argument] on [None]. *)

val bind : 'a option -> ('a -> 'b option) -> 'b option
(** Passes the contents, if any, to a function that gives an option. *)

val join : 'a option option -> 'a option
(** Flattens two layers into one. *)

val map : ('a -> 'b) -> 'a option -> 'b option
(** Applies a function to the contents, if any. *)

val fold : none:'a -> some:('b -> 'a) -> 'b option -> 'a
(** [some] of the contents, or else [none]. *)

val iter : ('a -> unit) -> 'a option -> unit
(** Calls a function on the contents, if any. *)

val is_none : 'a option -> bool
(** Whether it is [None]. *)

val is_some : 'a option -> bool
(** Whether it is [Some]. *)

val equal : ('a -> 'a -> bool) -> 'a option -> 'a option -> bool
(** Equality, given one on the contents. *)

val compare : ('a -> 'a -> int) -> 'a option -> 'a option -> int
(** An order with [None] first, given one on the contents. *)

val to_result : none:'e -> 'a option -> ('a, 'e) result
(** [Ok] of the contents, or else [Error none]. *)

val to_list : 'a option -> 'a list
(** A list of at most one element. *)

val to_seq : 'a option -> 'a Seq.t
(** A sequence of at most one element. *)
