(* A string has the representation of bytes that are never written to again. *)

open CamlinternalBase

type t = string

external length : string -> int = "%string_length"
external get : string -> int -> char = "%string_safe_get"
external unsafe_get : string -> int -> char = "%string_unsafe_get"
external unsafe_blit : string -> int -> bytes -> int -> int -> unit = "%string_blit"
external as_bytes_list : string list -> bytes list = "%identity"
external as_string_list : bytes list -> string list = "%identity"
external hash_value : int -> int -> int -> string -> int = "%hash"

let empty = ""
let make count c = as_string (Bytes.make count c)
let init count f = as_string (Bytes.init count f)
let of_bytes = Bytes.to_string
let to_bytes = Bytes.of_string
let blit = Bytes.blit_string
let sub s start count = Bytes.sub_string (as_bytes s) start count
let cat = ( ^ )
let concat separator parts = as_string (Bytes.concat (as_bytes separator) (as_bytes_list parts))
let split_on_char separator s = as_string_list (Bytes.split_on_char separator (as_bytes s))
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
let seeded_hash seed s = hash_value 10 100 seed s
let hash s = seeded_hash 0 s
let starts_with ~prefix s = Bytes.starts_with ~prefix:(as_bytes prefix) (as_bytes s)
let ends_with ~suffix s = Bytes.ends_with ~suffix:(as_bytes suffix) (as_bytes s)

let trim s =
  let visible i = unsafe_get s i > ' ' in
  if length s = 0 || (visible 0 && visible (length s - 1)) then s
  else
    let trimmed = Bytes.trim (as_bytes s) in
    if Bytes.length trimmed = length s then s else as_string trimmed

let escaped s = as_string (Bytes.unsafe_escape (as_bytes s))
let uppercase_ascii s = as_string (Bytes.uppercase_ascii (as_bytes s))
let lowercase_ascii s = as_string (Bytes.lowercase_ascii (as_bytes s))
let capitalize_ascii s = as_string (Bytes.capitalize_ascii (as_bytes s))
let uncapitalize_ascii s = as_string (Bytes.uncapitalize_ascii (as_bytes s))

(* Iterators *)

let map f s = as_string (Bytes.map f (as_bytes s))
let mapi f s = as_string (Bytes.mapi f (as_bytes s))
let iter f s = Bytes.iter f (as_bytes s)
let iteri f s = Bytes.iteri f (as_bytes s)
let for_all p s = Bytes.for_all p (as_bytes s)
let exists p s = Bytes.exists p (as_bytes s)
let fold_left f acc s = Bytes.fold_left f acc (as_bytes s)
let fold_right f s acc = Bytes.fold_right f (as_bytes s) acc
let to_seq s = Bytes.to_seq (as_bytes s)
let to_seqi s = Bytes.to_seqi (as_bytes s)
let of_seq seq = as_string (Bytes.of_seq seq)

(* Searching *)

let index s c = Bytes.index (as_bytes s) c
let index_opt s c = Bytes.index_opt (as_bytes s) c
let rindex s c = Bytes.rindex (as_bytes s) c
let rindex_opt s c = Bytes.rindex_opt (as_bytes s) c
let contains s c = Bytes.contains (as_bytes s) c
let index_from s i c = Bytes.index_from (as_bytes s) i c
let index_from_opt s i c = Bytes.index_from_opt (as_bytes s) i c
let rindex_from s i c = Bytes.rindex_from (as_bytes s) i c
let rindex_from_opt s i c = Bytes.rindex_from_opt (as_bytes s) i c
let contains_from s i c = Bytes.contains_from (as_bytes s) i c
let rcontains_from s i c = Bytes.rcontains_from (as_bytes s) i c

(* Decoding *)

let get_utf_8_uchar s i = Bytes.get_utf_8_uchar (as_bytes s) i
let is_valid_utf_8 s = Bytes.is_valid_utf_8 (as_bytes s)
let get_utf_16be_uchar s i = Bytes.get_utf_16be_uchar (as_bytes s) i
let is_valid_utf_16be s = Bytes.is_valid_utf_16be (as_bytes s)
let get_utf_16le_uchar s i = Bytes.get_utf_16le_uchar (as_bytes s) i
let is_valid_utf_16le s = Bytes.is_valid_utf_16le (as_bytes s)
let get_uint8 s i = Bytes.get_uint8 (as_bytes s) i
let get_int8 s i = Bytes.get_int8 (as_bytes s) i
let get_uint16_ne s i = Bytes.get_uint16_ne (as_bytes s) i
let get_uint16_be s i = Bytes.get_uint16_be (as_bytes s) i
let get_uint16_le s i = Bytes.get_uint16_le (as_bytes s) i
let get_int16_ne s i = Bytes.get_int16_ne (as_bytes s) i
let get_int16_be s i = Bytes.get_int16_be (as_bytes s) i
let get_int16_le s i = Bytes.get_int16_le (as_bytes s) i
let get_int32_ne s i = Bytes.get_int32_ne (as_bytes s) i
let get_int32_be s i = Bytes.get_int32_be (as_bytes s) i
let get_int32_le s i = Bytes.get_int32_le (as_bytes s) i
let get_int64_ne s i = Bytes.get_int64_ne (as_bytes s) i
let get_int64_be s i = Bytes.get_int64_be (as_bytes s) i
let get_int64_le s i = Bytes.get_int64_le (as_bytes s) i
