open CamlinternalBase

type t = char

external code : char -> int = "%identity"
external unsafe_chr : int -> char = "%identity"
external hash_value : int -> int -> int -> char -> int = "%hash"

let chr n = if n lsr 8 <> 0 then invalid_arg "Char.chr" else unsafe_chr n

let escaped = function
  | '\'' -> "\\'"
  | '\\' -> "\\\\"
  | '\n' -> "\\n"
  | '\t' -> "\\t"
  | '\r' -> "\\r"
  | '\b' -> "\\b"
  | ' ' .. '~' as c ->
      let text = bytes_create 1 in
      bytes_set text 0 c;
      as_string text
  | c ->
      let text = as_bytes (string_of_int (1000 + code c)) in
      bytes_set text 0 '\\';
      as_string text

let lowercase_ascii = function 'A' .. 'Z' as c -> unsafe_chr (code c + 32) | c -> c
let uppercase_ascii = function 'a' .. 'z' as c -> unsafe_chr (code c - 32) | c -> c
let compare a b = code a - code b
let equal (a : t) b = a = b
let seeded_hash seed c = hash_value 10 100 seed c
let hash c = seeded_hash 0 c
