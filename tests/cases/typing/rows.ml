type ab = [ `A | `B of int ]
type 'a seq = [ `Nil | `Cons of 'a * 'a seq ]

let closed = function `A -> 0 | `B n -> n
let opened = function `A -> 0 | _ -> 1
let narrowed x = closed x + (match x with `A -> 1)
let split = function #ab as x -> Either.Left x | `C -> Either.Right ()
let widened x = (x : ab :> [ ab | `C ])
let enlarged x = (x :> ab)
let rec length = function `Nil -> 0 | `Cons (_, rest) -> 1 + length rest
let counted (s : int seq) = length s
let retyped = function Ok x -> Ok (x + 1, x) | Error _ as e -> e
let annotated = function (`A, _ : _ * int) as pair -> pair
let emptied = function ([] : _ list) as empty -> empty | _ :: _ -> []
