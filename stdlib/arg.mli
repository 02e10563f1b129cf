(** Parsing of command lines. *)

type spec =
  | Unit of (unit -> unit)
  | Bool of (bool -> unit)
  | Set of bool ref
  | Clear of bool ref
  | String of (string -> unit)
  | Set_string of string ref
  | Int of (int -> unit)
  | Set_int of int ref
  | Float of (float -> unit)
  | Set_float of float ref
  | Tuple of spec list
  | Symbol of string list * (string -> unit)
  | Rest of (string -> unit)
  | Rest_all of (string list -> unit)
  | Expand of (string -> string array)
(** What to do with an option. *)

type key = string

type doc = string

type usage_msg = string

type anon_fun = (string -> unit)

val parse : (key * spec * doc) list -> anon_fun -> usage_msg -> unit
(** Acts on each option and other word of [Sys.argv]; prints and exits on an error or on [-help]. *)

val parse_dynamic : (key * spec * doc) list ref -> anon_fun -> usage_msg -> unit
(** Like [parse], with options that the actions may change. *)

val parse_argv : ?current:int ref -> string array -> (key * spec * doc) list -> anon_fun -> usage_msg -> unit
(** Like [parse] on an array, but raises [Bad] or [Help]. *)

val parse_argv_dynamic : ?current:int ref -> string array -> (key * spec * doc) list ref -> anon_fun -> string -> unit
(** Like [parse_argv], with options that the actions may change. *)

val parse_and_expand_argv_dynamic :
  int ref -> string array ref -> (key * spec * doc) list ref -> anon_fun -> string -> unit
(** Like [parse_argv_dynamic], and allows [Expand]. *)

val parse_expand : (key * spec * doc) list -> anon_fun -> usage_msg -> unit
(** Like [parse], and allows [Expand]. *)

exception Help of string
(** The command line asks for help; this is the text. *)

exception Bad of string
(** The command line is wrong; an action may raise it too. *)

val usage : (key * spec * doc) list -> usage_msg -> unit
(** Writes [usage_string] to standard error. *)

val usage_string : (key * spec * doc) list -> usage_msg -> string
(** A heading, then a line for each option that has a description. *)

val align : ?limit:int -> (key * spec * doc) list -> (key * spec * doc) list
(** Pads the descriptions, after their first space or tab, so that they start in one column. *)

val current : int ref
(** The index of the word being parsed. *)

val read_arg : string -> string array
(** The lines of a file. *)

val read_arg0 : string -> string array
(** The zero-terminated strings of a file. *)

val write_arg : string -> string array -> unit
(** Writes each string as a line of a file. *)

val write_arg0 : string -> string array -> unit
(** Writes each string to a file, with a zero byte after it. *)
