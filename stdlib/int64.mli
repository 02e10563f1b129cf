(** Integers of 64 bits, which wrap on overflow. *)

val zero : int64
(** The number 0. *)

val one : int64
(** The number 1. *)

val minus_one : int64
(** The number -1. *)

external neg : int64 -> int64 = "%int64_neg"
(** Negation. *)

external add : int64 -> int64 -> int64 = "%int64_add"
(** Addition. *)

external sub : int64 -> int64 -> int64 = "%int64_sub"
(** Subtraction. *)

external mul : int64 -> int64 -> int64 = "%int64_mul"
(** Multiplication. *)

external div : int64 -> int64 -> int64 = "%int64_div"
(** Division rounded towards zero; raises [Division_by_zero]. *)

val unsigned_div : int64 -> int64 -> int64
(** Division of unsigned numbers; raises [Division_by_zero]. *)

external rem : int64 -> int64 -> int64 = "%int64_mod"
(** The remainder of division, with the sign of the dividend; raises [Division_by_zero]. *)

val unsigned_rem : int64 -> int64 -> int64
(** The remainder of unsigned division; raises [Division_by_zero]. *)

val succ : int64 -> int64
(** One more. *)

val pred : int64 -> int64
(** One less. *)

val abs : int64 -> int64
(** The absolute value; the least integer is its own. *)

val max_int : int64
(** The greatest integer. *)

val min_int : int64
(** The least integer. *)

external logand : int64 -> int64 -> int64 = "%int64_and"
(** Bitwise and. *)

external logor : int64 -> int64 -> int64 = "%int64_or"
(** Bitwise or. *)

external logxor : int64 -> int64 -> int64 = "%int64_xor"
(** Bitwise exclusive or. *)

val lognot : int64 -> int64
(** Inverts every bit. *)

external shift_left : int64 -> int -> int64 = "%int64_lsl"
(** Shifts left. *)

external shift_right : int64 -> int -> int64 = "%int64_asr"
(** Shifts right, keeping the sign. *)

external shift_right_logical : int64 -> int -> int64 = "%int64_lsr"
(** Shifts right, filling with zeros. *)

external of_int : int -> int64 = "%int64_of_int"
(** Converts from [int], keeping the low bits that fit. *)

external to_int : int64 -> int = "%int64_to_int"
(** Converts to [int], keeping the low bits that fit. *)

val unsigned_to_int : int64 -> int option
(** The unsigned value as an [int], if it fits. *)

external of_float : float -> int64 = "%int64_of_float"
(** Drops the fraction; unspecified for a NaN or out of range. *)

external to_float : int64 -> float = "%int64_to_float"
(** The nearest float. *)

external of_int32 : int32 -> int64 = "%int64_of_int32"
(** Widens an [int32], keeping its sign. *)

external to_int32 : int64 -> int32 = "%int64_to_int32"
(** The low 32 bits. *)

external of_nativeint : nativeint -> int64 = "%int64_of_nativeint"
(** The same bits, from a [nativeint]. *)

external to_nativeint : int64 -> nativeint = "%int64_to_nativeint"
(** The same bits, as a [nativeint]. *)

val of_string : string -> int64
(** Reads an integer, with an optional sign, base prefix and underscores; raises [Failure]. *)

val of_string_opt : string -> int64 option
(** Like [of_string], with [None] for bad text. *)

val to_string : int64 -> string
(** The decimal form. *)

external bits_of_float : float -> int64 = "%int64_bits_of_float"
(** The IEEE 754 encoding of a float at this width. *)

external float_of_bits : int64 -> float = "%int64_float_of_bits"
(** The float with an IEEE 754 encoding of this width. *)

type t = int64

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
