(* A value that the equations rule out is not missing. *)
type _ g = I : int g | F : float g | P : 'a g * 'b g -> ('a * 'b) g
let g1 : int g -> int = function I -> 0
let g2 : type a. a g * a g -> int = function I, I -> 0 | F, F -> 1 | P _, P _ -> 2
let g3 : type a. a g * a g -> int = function I, I -> 0 | P _, P _ -> 2
let g4 : int g -> int = function I -> 0 | _ -> .
let g5 : int g -> int = function I -> 0 | _ -> 1
let g6 : bool g option -> int = function None -> 0
type e = |
let g7 : e -> int = function _ -> .
let g8 : (e, int) result -> int = function Error n -> n
