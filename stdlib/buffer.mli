(** Byte strings that grow at the end, in amortised constant time a byte. *)

type t

val create : int -> t
(** An empty buffer with room for about that many bytes. *)

val contents : t -> string
(** A copy of the contents. *)

val to_bytes : t -> bytes
(** A copy of the contents, as bytes. *)

val sub : t -> int -> int -> string
(** A copy of the range with a given start and length, which must be valid. *)

val blit : t -> int -> bytes -> int -> int -> unit
(** Copies a range: source, its start, target, its start, length. The ranges may overlap. *)

val nth : t -> int -> char
(** The character at an index; raises [Invalid_argument] if there is none. *)

val length : t -> int
(** The number of bytes. *)

val clear : t -> unit
(** Empties the buffer, keeping its storage. *)

val reset : t -> unit
(** Empties the buffer, and goes back to its first storage. *)

val output_buffer : out_channel -> t -> unit
(** Writes the contents to a channel. *)

val truncate : t -> int -> unit
(** Keeps only that many bytes. *)

val add_char : t -> char -> unit
(** Appends a character. *)

val add_utf_8_uchar : t -> Uchar.t -> unit
(** Appends a character in UTF-8. *)

val add_utf_16le_uchar : t -> Uchar.t -> unit
(** Appends a character in UTF-16LE. *)

val add_utf_16be_uchar : t -> Uchar.t -> unit
(** Appends a character in UTF-16BE. *)

val add_string : t -> string -> unit
(** Appends a string. *)

val add_bytes : t -> bytes -> unit
(** Appends bytes. *)

val add_substring : t -> string -> int -> int -> unit
(** Appends the range of a string with a given start and length. *)

val add_subbytes : t -> bytes -> int -> int -> unit
(** Appends the range of bytes with a given start and length. *)

val add_substitute : t -> (string -> string) -> string -> unit
(** Appends a string, with a function's result in place of each variable marked by a dollar sign. *)

val add_buffer : t -> t -> unit
(** Appends the contents of the second buffer to the first. *)

val add_channel : t -> in_channel -> int -> unit
(** Appends that many bytes from a channel; if it ends first, appends the rest and raises [End_of_file]. *)

val to_seq : t -> char Seq.t
(** The elements in order, on demand. *)

val to_seqi : t -> (int * char) Seq.t
(** The indices and elements in order, on demand. *)

val add_seq : t -> char Seq.t -> unit
(** Appends each character of a sequence. *)

val of_seq : char Seq.t -> t
(** Collects the elements of a sequence. *)

val add_uint8 : t -> int -> unit
(** Appends an unsigned 8-bit integer. *)

val add_int8 : t -> int -> unit
(** Appends a signed 8-bit integer. *)

val add_uint16_ne : t -> int -> unit
(** Appends an unsigned 16-bit integer in the machine's byte order. *)

val add_uint16_be : t -> int -> unit
(** Appends an unsigned 16-bit integer, high byte first. *)

val add_uint16_le : t -> int -> unit
(** Appends an unsigned 16-bit integer, low byte first. *)

val add_int16_ne : t -> int -> unit
(** Appends a signed 16-bit integer in the machine's byte order. *)

val add_int16_be : t -> int -> unit
(** Appends a signed 16-bit integer, high byte first. *)

val add_int16_le : t -> int -> unit
(** Appends a signed 16-bit integer, low byte first. *)

val add_int32_ne : t -> int32 -> unit
(** Appends a signed 32-bit integer in the machine's byte order. *)

val add_int32_be : t -> int32 -> unit
(** Appends a signed 32-bit integer, high byte first. *)

val add_int32_le : t -> int32 -> unit
(** Appends a signed 32-bit integer, low byte first. *)

val add_int64_ne : t -> int64 -> unit
(** Appends a signed 64-bit integer in the machine's byte order. *)

val add_int64_be : t -> int64 -> unit
(** Appends a signed 64-bit integer, high byte first. *)

val add_int64_le : t -> int64 -> unit
(** Appends a signed 64-bit integer, low byte first. *)
