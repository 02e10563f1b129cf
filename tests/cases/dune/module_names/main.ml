(* `__MODULE__` and `__FUNCTION__` give the names under which dune compiles a unit. *)
let () = print_endline (Shop.Till.where () ^ " " ^ __MODULE__)
