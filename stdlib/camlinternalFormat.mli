(** Gathers the arguments of a format and turns them into text, for [Printf] and [Format]. *)

open CamlinternalFormatBasics

(** The arguments received so far, the last one first. A styled argument brings the function that
    renders it, so that only the renderers that a program needs are linked. *)
type ('b, 'c) arguments =
  | Nothing
  | Bare_int of ('b, 'c) arguments * int
  | Bare_string of ('b, 'c) arguments * string
  | Bare_char of ('b, 'c) arguments * char
  | Call of ('b, 'c) arguments * ('b -> 'c)
  | Number of ('b, 'c) arguments * int * (spec -> int -> string)
  | Styled of ('b, 'c) arguments * (spec -> string)

val gather : (items -> ('b, 'c) arguments -> 'f) -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'a
(** [gather finish format] takes the arguments of [format], and does nothing until it has them all. *)

val render : spec -> ('b, 'c) arguments -> string
(** The text of a conversion of the last argument, which is not a [Call]. *)

val earlier : spec -> ('b, 'c) arguments -> ('b, 'c) arguments
(** The arguments before those that a conversion uses. *)

val before_skipped : items -> spec -> items
(** The items to print before failing on a [%_] conversion that follows them. *)

val reject_skipped : unit -> 'a
(** Raises the exception for printing a [%_] conversion. *)

val render_int : spec -> int -> string
(** An integer conversion whose width and precision are not [*]. *)

val render_integer : spec -> int64 -> int64 -> string
(** The same at any width, given a mask of that width and the sign-extended value. *)

val render_int64 : spec -> int64 -> string
(** The same for 64 bits. *)

val render_float : spec -> float -> string
(** A float conversion whose width and precision are not [*]. *)
