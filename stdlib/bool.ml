type t = bool = false | true

external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external hash_value : int -> int -> int -> bool -> int = "%hash"

let not b = not b
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
let to_int b = if b then 1 else 0
let to_float b = if b then 1. else 0.
let to_string = string_of_bool
let seeded_hash seed b = hash_value 10 100 seed b
let hash b = seeded_hash 0 b
