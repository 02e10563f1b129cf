(** Integers of a machine word, which wrap on overflow. *)

val zero : nativeint
(** The number 0. *)

val one : nativeint
(** The number 1. *)

val minus_one : nativeint
(** The number -1. *)

external neg : nativeint -> nativeint = "%nativeint_neg"
(** Negation. *)

external add : nativeint -> nativeint -> nativeint = "%nativeint_add"
(** Addition. *)

external sub : nativeint -> nativeint -> nativeint = "%nativeint_sub"
(** Subtraction. *)

external mul : nativeint -> nativeint -> nativeint = "%nativeint_mul"
(** Multiplication. *)

external div : nativeint -> nativeint -> nativeint = "%nativeint_div"
(** Division rounded towards zero; raises [Division_by_zero]. *)

val unsigned_div : nativeint -> nativeint -> nativeint
(** Division of unsigned numbers; raises [Division_by_zero]. *)

external rem : nativeint -> nativeint -> nativeint = "%nativeint_mod"
(** The remainder of division, with the sign of the dividend; raises [Division_by_zero]. *)

val unsigned_rem : nativeint -> nativeint -> nativeint
(** The remainder of unsigned division; raises [Division_by_zero]. *)

val succ : nativeint -> nativeint
(** One more. *)

val pred : nativeint -> nativeint
(** One less. *)

val abs : nativeint -> nativeint
(** The absolute value; the least integer is its own. *)

val size : int
(** The number of bits: 64. *)

val max_int : nativeint
(** The greatest integer. *)

val min_int : nativeint
(** The least integer. *)

external logand : nativeint -> nativeint -> nativeint = "%nativeint_and"
(** Bitwise and. *)

external logor : nativeint -> nativeint -> nativeint = "%nativeint_or"
(** Bitwise or. *)

external logxor : nativeint -> nativeint -> nativeint = "%nativeint_xor"
(** Bitwise exclusive or. *)

val lognot : nativeint -> nativeint
(** Inverts every bit. *)

external shift_left : nativeint -> int -> nativeint = "%nativeint_lsl"
(** Shifts left. *)

external shift_right : nativeint -> int -> nativeint = "%nativeint_asr"
(** Shifts right, keeping the sign. *)

external shift_right_logical : nativeint -> int -> nativeint = "%nativeint_lsr"
(** Shifts right, filling with zeros. *)

external of_int : int -> nativeint = "%nativeint_of_int"
(** Converts from [int], keeping the low bits that fit. *)

external to_int : nativeint -> int = "%nativeint_to_int"
(** Converts to [int], keeping the low bits that fit. *)

val unsigned_to_int : nativeint -> int option
(** The unsigned value as an [int], if it fits. *)

external of_float : float -> nativeint = "%nativeint_of_float"
(** Drops the fraction; unspecified for a NaN or out of range. *)

external to_float : nativeint -> float = "%nativeint_to_float"
(** The nearest float. *)

external of_int32 : int32 -> nativeint = "%nativeint_of_int32"
(** Widens an [int32], keeping its sign. *)

external to_int32 : nativeint -> int32 = "%nativeint_to_int32"
(** The low 32 bits. *)

val of_string : string -> nativeint
(** Reads an integer, with an optional sign, base prefix and underscores; raises [Failure]. *)

val of_string_opt : string -> nativeint option
(** Like [of_string], with [None] for bad text. *)

val to_string : nativeint -> string
(** The decimal form. *)

type t = nativeint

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
