type t = int

external hash_value : int -> int -> int -> int -> int = "%hash"

let rec hexadecimal width n =
  if n = 0 && width <= 0 then ""
  else
    let digit = CamlinternalBase.(bytes_sub (as_bytes "0123456789ABCDEF") (n land 15) 1) in
    hexadecimal (width - 1) (n lsr 4) ^ CamlinternalBase.as_string digit

let min = 0
let max = 0x10ffff
let bom = 0xfeff
let rep = 0xfffd
let succ u = if u = 0xd7ff then 0xe000 else if u = max then invalid_arg "U+10FFFF has no successor" else u + 1
let pred u = if u = 0xe000 then 0xd7ff else if u = min then invalid_arg "U+0000 has no predecessor" else u - 1
let is_valid n = (0 <= n && n <= 0xd7ff) || (0xe000 <= n && n <= max)
let of_int n = if is_valid n then n else invalid_arg (hexadecimal 1 n ^ " is not a Unicode scalar value")
let unsafe_of_int n = n
let to_int u = u
let is_char u = u < 256
let of_char c = int_of_char c
let unsafe_to_char u = CamlinternalBase.unsafe_char u

let to_char u =
  if is_char u then unsafe_to_char u else invalid_arg ("U+" ^ hexadecimal 4 u ^ " is not a latin1 character")

let equal (a : t) b = a = b
let compare (a : t) b = compare a b
let seeded_hash seed u = hash_value 10 100 seed u
let hash u = seeded_hash 0 u

(* The character is in bits 0 to 23, the length in bits 24 to 26, and validity in bit 27. *)
type utf_decode = int

let utf_decode length u = (1 lsl 27) lor (length lsl 24) lor u
let utf_decode_invalid length = (length lsl 24) lor rep
let utf_decode_is_valid decode = decode lsr 27 = 1
let utf_decode_length decode = (decode lsr 24) land 7
let utf_decode_uchar decode = decode land 0xffffff
let utf_8_byte_length u = if u < 0x80 then 1 else if u < 0x800 then 2 else if u < 0x10000 then 3 else 4
let utf_16_byte_length u = if u < 0x10000 then 2 else 4
