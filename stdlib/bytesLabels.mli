(** [Bytes] with labelled arguments. *)

external length : bytes -> int = "%bytes_length"
(** The number of bytes. *)

external get : bytes -> int -> char = "%bytes_safe_get"
(** The element at an index; raises [Invalid_argument] if there is none. *)

external set : bytes -> int -> char -> unit = "%bytes_safe_set"
(** Replaces the element at an index; raises [Invalid_argument] if there is none. *)

val create : int -> bytes
(** That many bytes, whose values are unspecified. *)

val make : int -> char -> bytes
(** The given number of copies of one element. *)

val init : int -> f:(int -> char) -> bytes
(** Builds the given number of elements by calling a function on each index, upwards from 0. *)

val empty : bytes
(** Has no bytes. *)

val copy : bytes -> bytes
(** New bytes with the same contents. *)

val of_string : string -> bytes
(** New bytes with the contents of a string. *)

val to_string : bytes -> string
(** A string with the present contents of some bytes. *)

val sub : bytes -> pos:int -> len:int -> bytes
(** A copy of the range with a given start and length, which must be valid. *)

val sub_string : bytes -> pos:int -> len:int -> string
(** Like [sub], as a string. *)

val extend : bytes -> left:int -> right:int -> bytes
(** A copy with room added on the left and right; a negative amount cuts instead. *)

val fill : bytes -> pos:int -> len:int -> char -> unit
(** Stores one value throughout the range with a given start and length, which must be valid. *)

val blit : src:bytes -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
(** Copies a range: source, its start, target, its start, length. The ranges may overlap. *)

val blit_string : src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
(** Like [blit], from a string. *)

val concat : sep:bytes -> bytes list -> bytes
(** Joins a list, with a separator between neighbours. *)

val cat : bytes -> bytes -> bytes
(** Joins two. *)

val iter : f:(char -> unit) -> bytes -> unit
(** Calls a function on each element, first to last. *)

val iteri : f:(int -> char -> unit) -> bytes -> unit
(** Calls a function on each index and element, first to last. *)

val map : f:(char -> char) -> bytes -> bytes
(** Applies a function to each element, first to last, and collects the results. *)

val mapi : f:(int -> char -> char) -> bytes -> bytes
(** Like [map], and passes the index too. *)

val fold_left : f:('acc -> char -> 'acc) -> init:'acc -> bytes -> 'acc
(** Threads an accumulator through the elements, first to last. *)

val fold_right : f:(char -> 'acc -> 'acc) -> bytes -> init:'acc -> 'acc
(** Threads an accumulator through the elements, last to first. *)

val for_all : f:(char -> bool) -> bytes -> bool
(** Whether every element passes a test; stops at the first that fails. *)

val exists : f:(char -> bool) -> bytes -> bool
(** Whether some element passes a test; stops at the first that does. *)

val trim : bytes -> bytes
(** Leaves out the white space at both ends. *)

val escaped : bytes -> bytes
(** The contents as they would be written inside a string literal. *)

val index : bytes -> char -> int
(** The first position of a character; raises [Not_found]. *)

val index_opt : bytes -> char -> int option
(** The first position of a character, if any. *)

val rindex : bytes -> char -> int
(** The last position of a character; raises [Not_found]. *)

val rindex_opt : bytes -> char -> int option
(** The last position of a character, if any. *)

val index_from : bytes -> int -> char -> int
(** Like [index], from a position onwards. *)

val index_from_opt : bytes -> int -> char -> int option
(** Like [index_opt], from a position onwards. *)

val rindex_from : bytes -> int -> char -> int
(** Like [rindex], from a position backwards. *)

val rindex_from_opt : bytes -> int -> char -> int option
(** Like [rindex_opt], from a position backwards. *)

val contains : bytes -> char -> bool
(** Whether a character occurs. *)

val contains_from : bytes -> int -> char -> bool
(** Whether a character occurs at or after a position. *)

val rcontains_from : bytes -> int -> char -> bool
(** Whether a character occurs at or before a position. *)

val uppercase_ascii : bytes -> bytes
(** A copy with its ASCII letters in upper case. *)

val lowercase_ascii : bytes -> bytes
(** A copy with its ASCII letters in lower case. *)

val capitalize_ascii : bytes -> bytes
(** A copy whose first character, if an ASCII letter, is in upper case. *)

val uncapitalize_ascii : bytes -> bytes
(** A copy whose first character, if an ASCII letter, is in lower case. *)

type t = bytes

val compare : t -> t -> int
(** The lexicographic order of the bytes. *)

val equal : t -> t -> bool
(** Whether the contents are the same. *)

val starts_with : prefix:bytes -> bytes -> bool
(** Whether it begins with a prefix. *)

val ends_with : suffix:bytes -> bytes -> bool
(** Whether it finishes with a suffix. *)

val unsafe_to_string : bytes -> string
(** The same memory as a string; the bytes must not change afterwards. *)

val unsafe_of_string : string -> bytes
(** The same memory as bytes, which must not be changed. *)

val split_on_char : sep:char -> bytes -> bytes list
(** The pieces between occurrences of a separator, empty ones included. *)

val to_seq : t -> char Seq.t
(** The elements in order, on demand. *)

val to_seqi : t -> (int * char) Seq.t
(** The indices and elements in order, on demand. *)

val of_seq : char Seq.t -> t
(** Collects the elements of a sequence. *)

val get_utf_8_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-8 character at a position. *)

val set_utf_8_uchar : t -> int -> Uchar.t -> int
(** Encodes a character in UTF-8 at a position; returns its size, or 0 if it does not fit. *)

val is_valid_utf_8 : t -> bool
(** Whether the contents are well-formed UTF-8. *)

val get_utf_16be_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-16BE character at a position. *)

val set_utf_16be_uchar : t -> int -> Uchar.t -> int
(** Encodes a character in UTF-16BE at a position; returns its size, or 0 if it does not fit. *)

val is_valid_utf_16be : t -> bool
(** Whether the contents are well-formed UTF-16BE. *)

val get_utf_16le_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-16LE character at a position. *)

val set_utf_16le_uchar : t -> int -> Uchar.t -> int
(** Encodes a character in UTF-16LE at a position; returns its size, or 0 if it does not fit. *)

val is_valid_utf_16le : t -> bool
(** Whether the contents are well-formed UTF-16LE. *)

val get_uint8 : bytes -> int -> int
(** Reads an unsigned 8-bit integer at a position. *)

val get_int8 : bytes -> int -> int
(** Reads a signed 8-bit integer at a position. *)

val get_uint16_ne : bytes -> int -> int
(** Reads an unsigned 16-bit integer at a position in the machine's byte order. *)

val get_uint16_be : bytes -> int -> int
(** Reads an unsigned 16-bit integer at a position, high byte first. *)

val get_uint16_le : bytes -> int -> int
(** Reads an unsigned 16-bit integer at a position, low byte first. *)

val get_int16_ne : bytes -> int -> int
(** Reads a signed 16-bit integer at a position in the machine's byte order. *)

val get_int16_be : bytes -> int -> int
(** Reads a signed 16-bit integer at a position, high byte first. *)

val get_int16_le : bytes -> int -> int
(** Reads a signed 16-bit integer at a position, low byte first. *)

val get_int32_ne : bytes -> int -> int32
(** Reads a signed 32-bit integer at a position in the machine's byte order. *)

val get_int32_be : bytes -> int -> int32
(** Reads a signed 32-bit integer at a position, high byte first. *)

val get_int32_le : bytes -> int -> int32
(** Reads a signed 32-bit integer at a position, low byte first. *)

val get_int64_ne : bytes -> int -> int64
(** Reads a signed 64-bit integer at a position in the machine's byte order. *)

val get_int64_be : bytes -> int -> int64
(** Reads a signed 64-bit integer at a position, high byte first. *)

val get_int64_le : bytes -> int -> int64
(** Reads a signed 64-bit integer at a position, low byte first. *)

val set_uint8 : bytes -> int -> int -> unit
(** Writes an unsigned 8-bit integer at a position. *)

val set_int8 : bytes -> int -> int -> unit
(** Writes a signed 8-bit integer at a position. *)

val set_uint16_ne : bytes -> int -> int -> unit
(** Writes an unsigned 16-bit integer at a position in the machine's byte order. *)

val set_uint16_be : bytes -> int -> int -> unit
(** Writes an unsigned 16-bit integer at a position, high byte first. *)

val set_uint16_le : bytes -> int -> int -> unit
(** Writes an unsigned 16-bit integer at a position, low byte first. *)

val set_int16_ne : bytes -> int -> int -> unit
(** Writes a signed 16-bit integer at a position in the machine's byte order. *)

val set_int16_be : bytes -> int -> int -> unit
(** Writes a signed 16-bit integer at a position, high byte first. *)

val set_int16_le : bytes -> int -> int -> unit
(** Writes a signed 16-bit integer at a position, low byte first. *)

val set_int32_ne : bytes -> int -> int32 -> unit
(** Writes a signed 32-bit integer at a position in the machine's byte order. *)

val set_int32_be : bytes -> int -> int32 -> unit
(** Writes a signed 32-bit integer at a position, high byte first. *)

val set_int32_le : bytes -> int -> int32 -> unit
(** Writes a signed 32-bit integer at a position, low byte first. *)

val set_int64_ne : bytes -> int -> int64 -> unit
(** Writes a signed 64-bit integer at a position in the machine's byte order. *)

val set_int64_be : bytes -> int -> int64 -> unit
(** Writes a signed 64-bit integer at a position, high byte first. *)

val set_int64_le : bytes -> int -> int64 -> unit
(** Writes a signed 64-bit integer at a position, low byte first. *)

external unsafe_get : bytes -> int -> char = "%bytes_unsafe_get"
(** [get] with no bounds check. *)

external unsafe_set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
(** [set] with no bounds check. *)

external unsafe_blit : src:bytes -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit = "%bytes_blit"
(** [blit] with no bounds check. *)

external unsafe_blit_string :
  src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit = "%string_blit"
(** [blit_string] with no bounds check. *)

external unsafe_fill : bytes -> pos:int -> len:int -> char -> unit = "%bytes_fill"
(** [fill] with no bounds check. *)

val unsafe_escape : bytes -> bytes
(** Like [escaped], but returns its argument when nothing needs escaping. *)
