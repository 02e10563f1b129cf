(** Characters, which are bytes. *)

external code : char -> int = "%identity"
(** The code, from 0 to 255. *)

val chr : int -> char
(** The character with a code; raises [Invalid_argument] outside 0 to 255. *)

val escaped : char -> string
(** The character as it would be written inside a character literal. *)

val lowercase_ascii : char -> char
(** Lowers an ASCII letter, and leaves the rest. *)

val uppercase_ascii : char -> char
(** Raises an ASCII letter, and leaves the rest. *)

type t = char

val compare : t -> t -> int
(** A total order: negative, zero or positive. *)

val equal : t -> t -> bool
(** Whether two values are equal. *)

val seeded_hash : int -> t -> int
(** The same as [Hashtbl.seeded_hash]. *)

val hash : t -> int
(** The same as [Hashtbl.hash]. *)

external unsafe_chr : int -> char = "%identity"
(** [chr] with no check. *)
