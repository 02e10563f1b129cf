(* An initializer does not stop generalisation, and runs once. *)

let o = object method id x = x initializer print_string "init " end
let () = print_int (o#id 1); print_string (o#id "s")
