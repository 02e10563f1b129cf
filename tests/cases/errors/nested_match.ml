type shape = Circle of int | Square

let size shape =
  match shape with
  | Circle r ->
    match r with
    | 0 -> "dot"
    | _ -> "round"
  | Square -> "square"
