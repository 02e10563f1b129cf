(** File names, in Unix's syntax. *)

val current_dir_name : string
(** The name by which a directory knows itself. *)

val parent_dir_name : string
(** The name by which a directory knows its parent. *)

val dir_sep : string
(** What separates the parts of a path. *)

val concat : string -> string -> string
(** The path of a name in a directory. *)

val is_relative : string -> bool
(** Whether a path does not start at the root. *)

val is_implicit : string -> bool
(** Whether a path is relative, and does not start with the current or the parent directory. *)

val check_suffix : string -> string -> bool
(** Whether a name ends with a suffix. *)

val chop_suffix : string -> string -> string
(** Removes a suffix; raises [Invalid_argument] if it is not there. *)

val chop_suffix_opt : suffix:string -> string -> string option
(** Removes a suffix, if it is there. *)

val extension : string -> string
(** The end of the last part, from its last dot; empty if only leading dots are there. *)

val remove_extension : string -> string
(** Removes the [extension], if any. *)

val chop_extension : string -> string
(** Removes the [extension]; raises [Invalid_argument] if there is none. *)

val basename : string -> string
(** The last part of a path. *)

val dirname : string -> string
(** All but the last part of a path. *)

val null : string
(** The file that is empty and discards what is written. *)

val temp_file : ?temp_dir:string -> string -> string -> string
(** Creates an empty file with a fresh name between a prefix and a suffix, and returns its path. *)

val open_temp_file :
  ?mode:open_flag list -> ?perms:int -> ?temp_dir:string -> string -> string -> string * out_channel
(** Like [temp_file], and opens it for writing. *)

val temp_dir : ?temp_dir:string -> ?perms:int -> string -> string -> string
(** Like [temp_file], for a directory. *)

val get_temp_dir_name : unit -> string
(** Where temporary files go: at first [TMPDIR], or else [/tmp]. *)

val set_temp_dir_name : string -> unit
(** Sets where temporary files go. *)

val quote : string -> string
(** Quotes a string as one word for the shell. *)

val quote_command : string -> ?stdin:string -> ?stdout:string -> ?stderr:string -> string list -> string
(** A shell command, from a program, its redirections and its arguments. *)
