(* An alias is enough to link a module of an executable. *)
module B = Back
