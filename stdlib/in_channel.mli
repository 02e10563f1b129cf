(** Input channels. *)

type t = in_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock
(** How to open a file. *)

val stdin : t
(** Standard input. *)

val open_bin : string -> t
(** Opens a file for reading. *)

val open_text : string -> t
(** Opens a file for reading. *)

val open_gen : open_flag list -> int -> string -> t
(** Opens a file, with flags and the permissions of a new file. *)

val with_open_bin : string -> (t -> 'a) -> 'a
(** Opens a file, passes it to a function, and closes it whatever happens. *)

val with_open_text : string -> (t -> 'a) -> 'a
(** Opens a file, passes it to a function, and closes it whatever happens. *)

val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a
(** Like [with_open_bin], with flags and permissions. *)

val close : t -> unit
(** Closes a channel; does nothing to a closed one. *)

val close_noerr : t -> unit
(** Like [close], ignoring errors. *)

val input_char : t -> char option
(** The next character, or [None] at the end. *)

val input_byte : t -> int option
(** The next character's code, or [None] at the end. *)

val input_line : t -> string option
(** The next line, less its newline, or [None] at the end. *)

val really_input_string : t -> int -> string option
(** Exactly that many characters, or [None] if the input ends first. *)

val input_all : t -> string
(** Everything that is left. *)

val input_lines : t -> string list
(** Every line that is left. *)

val input : t -> bytes -> int -> int -> int
(** Reads into part or all of a range and returns the count, which is 0 at the end of input. *)

val input_bigarray : t -> (_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> int
(** Like [input], into a bigarray. *)

val really_input : t -> bytes -> int -> int -> unit option
(** Fills a range of bytes, or gives [None] if the input ends first. *)

val really_input_bigarray :
  t -> (_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> unit option
(** Like [really_input], into a bigarray. *)

val fold_lines : ('acc -> string -> 'acc) -> 'acc -> t -> 'acc
(** Threads an accumulator through the lines that are left. *)

val seek : t -> int64 -> unit
(** Moves to a position in the file. *)

val pos : t -> int64
(** The present position in the file. *)

val length : t -> int64
(** The size of the file. *)

val set_binary_mode : t -> bool -> unit
(** Does nothing: text and binary are the same on this system. *)

val is_binary_mode : t -> bool
(** Always true on this system. *)

val isatty : t -> bool
(** Whether it is a terminal. *)
