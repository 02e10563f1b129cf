(* The leading `let` of a class runs before the class exists. *)
class a = let _ = new a in object end
