(** Reads format strings at run time. *)

open CamlinternalFormatBasics

val parse : string -> items
(** The items of a format. Raises [Failure] if the text is not one. *)

val spelling : items -> string
(** The canonical spelling of the type of a format: two formats have the same type if they have the same. *)

val assemble : ('a, 'b, 'c, 'd, 'e, 'f) signature -> items -> string -> ('a, 'b, 'c, 'd, 'e, 'f) format6
(** The format with these items and this source, given the signature of another of the same type. *)

val format_int : string -> int -> string
(** Prints an integer under a format with one conversion, as [caml_format_int] does. *)

val format_bits : int64 -> string -> int64 -> string
(** The same for a boxed integer, given the mask of its width and its sign-extended value. *)

val format_float : string -> float -> string
(** Prints a float under a format with one conversion, as [caml_format_float] does. *)
