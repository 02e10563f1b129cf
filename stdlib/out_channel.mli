(** Output channels. *)

type t = out_channel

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

val stdout : t
(** Standard output. *)

val stderr : t
(** Standard error. *)

val open_bin : string -> t
(** Creates or empties a file, and opens it for writing. *)

val open_text : string -> t
(** Creates or empties a file, and opens it for writing. *)

val open_gen : open_flag list -> int -> string -> t
(** Opens a file, with flags and the permissions of a new file. *)

val with_open_bin : string -> (t -> 'a) -> 'a
(** Opens a file, passes it to a function, and closes it whatever happens. *)

val with_open_text : string -> (t -> 'a) -> 'a
(** Opens a file, passes it to a function, and closes it whatever happens. *)

val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a
(** Like [with_open_bin], with flags and permissions. *)

val close : t -> unit
(** Flushes and closes a channel; does nothing to a closed one. *)

val close_noerr : t -> unit
(** Like [close], ignoring errors. *)

val output_char : t -> char -> unit
(** Writes a character. *)

val output_byte : t -> int -> unit
(** Writes the low eight bits of an integer. *)

val output_string : t -> string -> unit
(** Writes a string. *)

val output_bytes : t -> bytes -> unit
(** Writes bytes. *)

val output : t -> bytes -> int -> int -> unit
(** Writes the range of bytes with a given start and length. *)

val output_substring : t -> string -> int -> int -> unit
(** Writes the range of a string with a given start and length. *)

val output_bigarray : t -> (_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> unit
(** Like [output], from a bigarray. *)

val flush : t -> unit
(** Writes out what a channel has buffered. *)

val flush_all : unit -> unit
(** Flushes every open channel, ignoring errors. *)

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

val set_buffered : t -> bool -> unit
(** Sets whether output waits in a buffer, or is written at once. *)

val is_buffered : t -> bool
(** Whether output waits in a buffer. *)

val isatty : t -> bool
(** Whether it is a terminal. *)
