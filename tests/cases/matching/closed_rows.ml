(* A match closes the rows on which it could not otherwise be exhaustive. *)
[@@@warning "-8"]
let f8 = function `A -> 0 | `B x -> x
let f9 = function `A, _ -> 0 | _, `B -> 1
let f10 = function `A, true -> 0 | `B, false -> 1
let v2 = function `A -> 0 | _ -> 1
let v3 = function Some `A -> 0 | None -> 1 | Some `B -> 2
let v4 = function (`A, `B) -> 0 | (`B, _) -> 1 | (_, `A) -> 2
