(** [String] with labelled arguments. *)

type t = string

val make : int -> char -> string
(** The given number of copies of one element. *)

val init : int -> f:(int -> char) -> string
(** Builds the given number of elements by calling a function on each index, upwards from 0. *)

val empty : string
(** Has no bytes. *)

external length : string -> int = "%string_length"
(** The number of bytes. *)

external get : string -> int -> char = "%string_safe_get"
(** The element at an index; raises [Invalid_argument] if there is none. *)

val of_bytes : bytes -> string
(** A string with the present contents of some bytes. *)

val to_bytes : string -> bytes
(** New bytes with the contents of a string. *)

val blit : src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit
(** Copies a range: source, its start, target, its start, length. The ranges may overlap. *)

val concat : sep:string -> string list -> string
(** Joins a list, with a separator between neighbours. *)

val cat : string -> string -> string
(** Joins two. *)

val equal : t -> t -> bool
(** Whether the contents are the same. *)

val compare : t -> t -> int
(** The lexicographic order of the bytes. *)

val starts_with : prefix:string -> string -> bool
(** Whether it begins with a prefix. *)

val ends_with : suffix:string -> string -> bool
(** Whether it finishes with a suffix. *)

val contains_from : string -> int -> char -> bool
(** Whether a character occurs at or after a position. *)

val rcontains_from : string -> int -> char -> bool
(** Whether a character occurs at or before a position. *)

val contains : string -> char -> bool
(** Whether a character occurs. *)

val sub : string -> pos:int -> len:int -> string
(** A copy of the range with a given start and length, which must be valid. *)

val split_on_char : sep:char -> string -> string list
(** The pieces between occurrences of a separator, empty ones included. *)

val map : f:(char -> char) -> string -> string
(** Applies a function to each element, first to last, and collects the results. *)

val mapi : f:(int -> char -> char) -> string -> string
(** Like [map], and passes the index too. *)

val fold_left : f:('acc -> char -> 'acc) -> init:'acc -> string -> 'acc
(** Threads an accumulator through the elements, first to last. *)

val fold_right : f:(char -> 'acc -> 'acc) -> string -> init:'acc -> 'acc
(** Threads an accumulator through the elements, last to first. *)

val for_all : f:(char -> bool) -> string -> bool
(** Whether every element passes a test; stops at the first that fails. *)

val exists : f:(char -> bool) -> string -> bool
(** Whether some element passes a test; stops at the first that does. *)

val trim : string -> string
(** Leaves out the white space at both ends. *)

val escaped : string -> string
(** The contents as they would be written inside a string literal. *)

val uppercase_ascii : string -> string
(** A copy with its ASCII letters in upper case. *)

val lowercase_ascii : string -> string
(** A copy with its ASCII letters in lower case. *)

val capitalize_ascii : string -> string
(** A copy whose first character, if an ASCII letter, is in upper case. *)

val uncapitalize_ascii : string -> string
(** A copy whose first character, if an ASCII letter, is in lower case. *)

val iter : f:(char -> unit) -> string -> unit
(** Calls a function on each element, first to last. *)

val iteri : f:(int -> char -> unit) -> string -> unit
(** Calls a function on each index and element, first to last. *)

val index_from : string -> int -> char -> int
(** Like [index], from a position onwards. *)

val index_from_opt : string -> int -> char -> int option
(** Like [index_opt], from a position onwards. *)

val rindex_from : string -> int -> char -> int
(** Like [rindex], from a position backwards. *)

val rindex_from_opt : string -> int -> char -> int option
(** Like [rindex_opt], from a position backwards. *)

val index : string -> char -> int
(** The first position of a character; raises [Not_found]. *)

val index_opt : string -> char -> int option
(** The first position of a character, if any. *)

val rindex : string -> char -> int
(** The last position of a character; raises [Not_found]. *)

val rindex_opt : string -> char -> int option
(** The last position of a character, if any. *)

val to_seq : t -> char Seq.t
(** The elements in order, on demand. *)

val to_seqi : t -> (int * char) Seq.t
(** The indices and elements in order, on demand. *)

val of_seq : char Seq.t -> t
(** Collects the elements of a sequence. *)

val get_utf_8_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-8 character at a position. *)

val is_valid_utf_8 : t -> bool
(** Whether the contents are well-formed UTF-8. *)

val get_utf_16be_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-16BE character at a position. *)

val is_valid_utf_16be : t -> bool
(** Whether the contents are well-formed UTF-16BE. *)

val get_utf_16le_uchar : t -> int -> Uchar.utf_decode
(** Decodes the UTF-16LE character at a position. *)

val is_valid_utf_16le : t -> bool
(** Whether the contents are well-formed UTF-16LE. *)

val get_uint8 : string -> int -> int
(** Reads an unsigned 8-bit integer at a position. *)

val get_int8 : string -> int -> int
(** Reads a signed 8-bit integer at a position. *)

val get_uint16_ne : string -> int -> int
(** Reads an unsigned 16-bit integer at a position in the machine's byte order. *)

val get_uint16_be : string -> int -> int
(** Reads an unsigned 16-bit integer at a position, high byte first. *)

val get_uint16_le : string -> int -> int
(** Reads an unsigned 16-bit integer at a position, low byte first. *)

val get_int16_ne : string -> int -> int
(** Reads a signed 16-bit integer at a position in the machine's byte order. *)

val get_int16_be : string -> int -> int
(** Reads a signed 16-bit integer at a position, high byte first. *)

val get_int16_le : string -> int -> int
(** Reads a signed 16-bit integer at a position, low byte first. *)

val get_int32_ne : string -> int -> int32
(** Reads a signed 32-bit integer at a position in the machine's byte order. *)

val hash : t -> int
(** The same as [Hashtbl.hash]. *)

val seeded_hash : int -> t -> int
(** The same as [Hashtbl.seeded_hash]. *)

val get_int32_be : string -> int -> int32
(** Reads a signed 32-bit integer at a position, high byte first. *)

val get_int32_le : string -> int -> int32
(** Reads a signed 32-bit integer at a position, low byte first. *)

val get_int64_ne : string -> int -> int64
(** Reads a signed 64-bit integer at a position in the machine's byte order. *)

val get_int64_be : string -> int -> int64
(** Reads a signed 64-bit integer at a position, high byte first. *)

val get_int64_le : string -> int -> int64
(** Reads a signed 64-bit integer at a position, low byte first. *)

external unsafe_get : string -> int -> char = "%string_unsafe_get"
(** [get] with no bounds check. *)

external unsafe_blit : src:string -> src_pos:int -> dst:bytes -> dst_pos:int -> len:int -> unit = "%string_blit"
(** [blit] with no bounds check. *)
