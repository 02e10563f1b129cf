(** Integers of 63 bits, which wrap on overflow. *)

type t = int

val zero : int
(** The number 0. *)

val one : int
(** The number 1. *)

val minus_one : int
(** The number -1. *)

external neg : int -> int = "%negint"
(** Negation. *)

external add : int -> int -> int = "%addint"
(** Addition. *)

external sub : int -> int -> int = "%subint"
(** Subtraction. *)

external mul : int -> int -> int = "%mulint"
(** Multiplication. *)

external div : int -> int -> int = "%divint"
(** Division rounded towards zero; raises [Division_by_zero]. *)

external rem : int -> int -> int = "%modint"
(** The remainder of division, with the sign of the dividend; raises [Division_by_zero]. *)

external succ : int -> int = "%succint"
(** One more. *)

external pred : int -> int = "%predint"
(** One less. *)

val abs : int -> int
(** The absolute value; the least integer is its own. *)

val max_int : int
(** The greatest integer. *)

val min_int : int
(** The least integer. *)

external logand : int -> int -> int = "%andint"
(** Bitwise and. *)

external logor : int -> int -> int = "%orint"
(** Bitwise or. *)

external logxor : int -> int -> int = "%xorint"
(** Bitwise exclusive or. *)

val lognot : int -> int
(** Inverts every bit. *)

external shift_left : int -> int -> int = "%lslint"
(** Shifts left. *)

external shift_right : int -> int -> int = "%asrint"
(** Shifts right, keeping the sign. *)

external shift_right_logical : int -> int -> int = "%lsrint"
(** Shifts right, filling with zeros. *)

val equal : int -> int -> bool
(** Whether two values are equal. *)

val compare : int -> int -> int
(** The numeric order, as -1, 0 or 1. *)

val min : int -> int -> int
(** The lesser of two values. *)

val max : int -> int -> int
(** The greater of two values. *)

external to_float : int -> float = "%floatofint"
(** The nearest float. *)

external of_float : float -> int = "%intoffloat"
(** Drops the fraction; unspecified for a NaN or out of range. *)

val to_string : int -> string
(** The decimal form. *)

val seeded_hash : int -> int -> int
(** The same as [Hashtbl.seeded_hash]. *)

val hash : int -> int
(** The same as [Hashtbl.hash]. *)
