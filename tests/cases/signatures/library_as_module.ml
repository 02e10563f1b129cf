(* Library functions that no name in the program mentions, reached through whole modules. *)
module type SIZED = sig val length : 'a list -> int end

module Sealed : SIZED = List
module Holder = struct module S = String end
module Use (X : sig module S : sig val trim : string -> string end end) = struct let trim = X.S.trim end
module Used = Use (Holder)
module A = Array
module Included = struct include Option end

let packed = (module Char : Map.OrderedType with type t = char)

let () =
  let (module C) = packed in
  Printf.printf "%d [%s] %d %b %b\n" (Sealed.length [ 1; 2 ]) (Used.trim " a ")
    (A.fold_left ( + ) 0 [| 3; 4 |]) (Included.is_some None) (C.compare 'a' 'b' < 0)
