(** Unicode scalar values. *)

type t [@@immediate]

val min : t
(** U+0000. *)

val max : t
(** U+10FFFF. *)

val bom : t
(** U+FEFF, the byte order mark. *)

val rep : t
(** U+FFFD, the replacement character. *)

val succ : t -> t
(** The next value, skipping surrogates; raises [Invalid_argument] on [max]. *)

val pred : t -> t
(** The previous value, skipping surrogates; raises [Invalid_argument] on [min]. *)

val is_valid : int -> bool
(** Whether a number is a scalar value. *)

val of_int : int -> t
(** The value with a code; raises [Invalid_argument] if there is none. *)

val unsafe_of_int : int -> t
(** [of_int] with no check. *)

val to_int : t -> int
(** The code. *)

val is_char : t -> bool
(** Whether it is in Latin-1. *)

val of_char : char -> t
(** The value of a Latin-1 character. *)

val to_char : t -> char
(** The Latin-1 character; raises [Invalid_argument] if there is none. *)

val unsafe_to_char : t -> char
(** [to_char] with no check. *)

val equal : t -> t -> bool
(** Whether two values are equal. *)

val compare : t -> t -> int
(** A total order: negative, zero or positive. *)

val seeded_hash : int -> t -> int
(** The same as [Hashtbl.seeded_hash]. *)

val hash : t -> int
(** The same as [Hashtbl.hash]. *)

type utf_decode [@@immediate]
(** The outcome of decoding one character. *)

val utf_decode_is_valid : utf_decode -> bool
(** Whether the bytes were well formed. *)

val utf_decode_uchar : utf_decode -> t
(** The character, or [rep] if the bytes were not well formed. *)

val utf_decode_length : utf_decode -> int
(** How many bytes were consumed. *)

val utf_decode : int -> t -> utf_decode
(** A good outcome, from a length and a character. *)

val utf_decode_invalid : int -> utf_decode
(** A bad outcome, from a length. *)

val utf_8_byte_length : t -> int
(** How many bytes it takes in UTF-8. *)

val utf_16_byte_length : t -> int
(** How many bytes it takes in UTF-16. *)
