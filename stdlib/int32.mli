(** Integers of 32 bits, which wrap on overflow. *)

val zero : int32
(** The number 0. *)

val one : int32
(** The number 1. *)

val minus_one : int32
(** The number -1. *)

external neg : int32 -> int32 = "%int32_neg"
(** Negation. *)

external add : int32 -> int32 -> int32 = "%int32_add"
(** Addition. *)

external sub : int32 -> int32 -> int32 = "%int32_sub"
(** Subtraction. *)

external mul : int32 -> int32 -> int32 = "%int32_mul"
(** Multiplication. *)

external div : int32 -> int32 -> int32 = "%int32_div"
(** Division rounded towards zero; raises [Division_by_zero]. *)

val unsigned_div : int32 -> int32 -> int32
(** Division of unsigned numbers; raises [Division_by_zero]. *)

external rem : int32 -> int32 -> int32 = "%int32_mod"
(** The remainder of division, with the sign of the dividend; raises [Division_by_zero]. *)

val unsigned_rem : int32 -> int32 -> int32
(** The remainder of unsigned division; raises [Division_by_zero]. *)

val succ : int32 -> int32
(** One more. *)

val pred : int32 -> int32
(** One less. *)

val abs : int32 -> int32
(** The absolute value; the least integer is its own. *)

val max_int : int32
(** The greatest integer. *)

val min_int : int32
(** The least integer. *)

external logand : int32 -> int32 -> int32 = "%int32_and"
(** Bitwise and. *)

external logor : int32 -> int32 -> int32 = "%int32_or"
(** Bitwise or. *)

external logxor : int32 -> int32 -> int32 = "%int32_xor"
(** Bitwise exclusive or. *)

val lognot : int32 -> int32
(** Inverts every bit. *)

external shift_left : int32 -> int -> int32 = "%int32_lsl"
(** Shifts left. *)

external shift_right : int32 -> int -> int32 = "%int32_asr"
(** Shifts right, keeping the sign. *)

external shift_right_logical : int32 -> int -> int32 = "%int32_lsr"
(** Shifts right, filling with zeros. *)

external of_int : int -> int32 = "%int32_of_int"
(** Converts from [int], keeping the low bits that fit. *)

external to_int : int32 -> int = "%int32_to_int"
(** Converts to [int], keeping the low bits that fit. *)

val unsigned_to_int : int32 -> int option
(** The unsigned value as an [int], if it fits. *)

external of_float : float -> int32 = "%int32_of_float"
(** Drops the fraction; unspecified for a NaN or out of range. *)

external to_float : int32 -> float = "%int32_to_float"
(** The nearest float. *)

val of_string : string -> int32
(** Reads an integer, with an optional sign, base prefix and underscores; raises [Failure]. *)

val of_string_opt : string -> int32 option
(** Like [of_string], with [None] for bad text. *)

val to_string : int32 -> string
(** The decimal form. *)

external bits_of_float : float -> int32 = "%int32_bits_of_float"
(** The IEEE 754 encoding of a float at this width. *)

external float_of_bits : int32 -> float = "%int32_float_of_bits"
(** The float with an IEEE 754 encoding of this width. *)

type t = int32

val compare : t -> t -> int
(** The numeric order, as -1, 0 or 1. *)

val unsigned_compare : t -> t -> int
(** The order of unsigned numbers. *)

val equal : t -> t -> bool
(** Whether two values are equal. *)

val min : t -> t -> t
(** The lesser of two values. *)

val max : t -> t -> t
(** The greater of two values. *)

val seeded_hash : int -> t -> int
(** The same as [Hashtbl.seeded_hash]. *)

val hash : t -> int
(** The same as [Hashtbl.hash]. *)
