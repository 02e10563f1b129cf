(* A name cannot be defined as another of the group. *)
let rec first = second and second = 1 :: first
