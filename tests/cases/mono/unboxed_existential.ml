(* The content of an unboxed existential may hold raw numbers. *)

type 'a setting = { default : 'a; name : string }
type any = Any : 'a setting -> any [@@unboxed]
let make s = Any { default = float_of_string s; name = "scale" }
let () = Printf.printf "%b %b %b\n" (make "0.1" = make "0.1") (make "0.3" = make "0.7") (make "-2" < make "-1")
