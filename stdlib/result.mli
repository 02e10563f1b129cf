(** Values that may be errors. *)

type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e

val ok : 'a -> ('a, 'e) result
(** Wraps a value in [Ok]. *)

val error : 'e -> ('a, 'e) result
(** Wraps a value in [Error]. *)

val value : ('a, 'e) result -> default:'a -> 'a
(** The [Ok] value, or a default. *)

val get_ok : ('a, 'e) result -> 'a
(** The [Ok] value; raises [Invalid_argument] on an error. *)

val get_error : ('a, 'e) result -> 'e
(** The error; raises [Invalid_argument] on [Ok]. *)

val bind : ('a, 'e) result -> ('a -> ('b, 'e) result) -> ('b, 'e) result
(** Passes the [Ok] value to a function that gives a result. *)

val join : (('a, 'e) result, 'e) result -> ('a, 'e) result
(** Flattens two layers into one. *)

val map : ('a -> 'b) -> ('a, 'e) result -> ('b, 'e) result
(** Applies a function to the [Ok] value. *)

val map_error : ('e -> 'f) -> ('a, 'e) result -> ('a, 'f) result
(** Applies a function to the error. *)

val fold : ok:('a -> 'c) -> error:('e -> 'c) -> ('a, 'e) result -> 'c
(** Applies whichever function suits the case. *)

val iter : ('a -> unit) -> ('a, 'e) result -> unit
(** Calls a function on the [Ok] value. *)

val iter_error : ('e -> unit) -> ('a, 'e) result -> unit
(** Calls a function on the error. *)

val is_ok : ('a, 'e) result -> bool
(** Whether it is [Ok]. *)

val is_error : ('a, 'e) result -> bool
(** Whether it is [Error]. *)

val equal : ok:('a -> 'a -> bool) -> error:('e -> 'e -> bool) -> ('a, 'e) result -> ('a, 'e) result -> bool
(** Equality, given one for each case. *)

val compare : ok:('a -> 'a -> int) -> error:('e -> 'e -> int) -> ('a, 'e) result -> ('a, 'e) result -> int
(** An order with [Ok] first, given one for each case. *)

val to_option : ('a, 'e) result -> 'a option
(** The [Ok] value, if any. *)

val to_list : ('a, 'e) result -> 'a list
(** A list of at most one element. *)

val to_seq : ('a, 'e) result -> 'a Seq.t
(** A sequence of at most one element. *)
