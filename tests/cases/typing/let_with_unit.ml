(* A `let` whose pattern holds `()` is checked and evaluated as a `match`. *)

module M = struct
  type t = { a : int; b : unit }
  let v = { a = 1; b = () }
end

let () = let (_, ()) as _t = print_string "a", print_string "b" in ()
let () = let { a; b = () } = M.v in Printf.printf " %d" a
