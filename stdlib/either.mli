(** Values of one of two types. *)

type ('a, 'b) t = Left of 'a | Right of 'b

val left : 'a -> ('a, 'b) t
(** Wraps a value in [Left]. *)

val right : 'b -> ('a, 'b) t
(** Wraps a value in [Right]. *)

val is_left : ('a, 'b) t -> bool
(** Whether it is [Left]. *)

val is_right : ('a, 'b) t -> bool
(** Whether it is [Right]. *)

val find_left : ('a, 'b) t -> 'a option
(** The [Left] value, if any. *)

val find_right : ('a, 'b) t -> 'b option
(** The [Right] value, if any. *)

val map_left : ('a1 -> 'a2) -> ('a1, 'b) t -> ('a2, 'b) t
(** Applies a function to the [Left] value. *)

val map_right : ('b1 -> 'b2) -> ('a, 'b1) t -> ('a, 'b2) t
(** Applies a function to the [Right] value. *)

val map : left:('a1 -> 'a2) -> right:('b1 -> 'b2) -> ('a1, 'b1) t -> ('a2, 'b2) t
(** Applies whichever function suits the case, and keeps the side. *)

val fold : left:('a -> 'c) -> right:('b -> 'c) -> ('a, 'b) t -> 'c
(** Applies whichever function suits the case. *)

val iter : left:('a -> unit) -> right:('b -> unit) -> ('a, 'b) t -> unit
(** Calls whichever function suits the case. *)

val for_all : left:('a -> bool) -> right:('b -> bool) -> ('a, 'b) t -> bool
(** Applies whichever test suits the case. *)

val equal : left:('a -> 'a -> bool) -> right:('b -> 'b -> bool) -> ('a, 'b) t -> ('a, 'b) t -> bool
(** Equality, given one for each case. *)

val compare : left:('a -> 'a -> int) -> right:('b -> 'b -> int) -> ('a, 'b) t -> ('a, 'b) t -> int
(** An order with [Left] first, given one for each case. *)
