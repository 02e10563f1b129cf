(* The size of a conditional is not known before it runs. *)
let rec ones = if true then 1 :: ones else []
