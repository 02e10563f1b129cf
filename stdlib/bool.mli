(** Truth values. *)

type t = bool = false | true

val not : bool -> bool
(** Boolean negation. *)

external ( && ) : bool -> bool -> bool = "%sequand"
(** Conjunction; skips its right side if the left is false. *)

external ( || ) : bool -> bool -> bool = "%sequor"
(** Disjunction; skips its right side if the left is true. *)

val equal : bool -> bool -> bool
(** Whether two values are equal. *)

val compare : bool -> bool -> int
(** The order with [false] first. *)

val to_int : bool -> int
(** 1 for [true], 0 for [false]. *)

val to_float : bool -> float
(** 1. for [true], 0. for [false]. *)

val to_string : bool -> string
(** ["true"] or ["false"]. *)

val seeded_hash : int -> bool -> int
(** The same as [Hashtbl.seeded_hash]. *)

val hash : bool -> int
(** The same as [Hashtbl.hash]. *)
