(* A lazy value or a mutable record in a polymorphic field is made once. *)

type 'a counted = { mutable hits : int; items : 'a list }
type t = { cached : 'a. 'a list Lazy.t; empty : 'a. 'a counted }
let base : unit counted = { hits = 0; items = [] }
let r = { cached = lazy (print_endline "once"; []); empty = { base with items = [] } }
let () =
  ignore (1 :: Lazy.force r.cached);
  ignore (1.5 :: Lazy.force r.cached);
  (r.empty : int counted).hits <- 5;
  print_int (r.empty : float counted).hits
