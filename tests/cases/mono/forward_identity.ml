(* Once a recursive module is initialised, its functions are themselves from inside too. *)
module rec M : sig val f : unit -> int val stub : unit -> int val again : unit -> unit -> int val early : (unit -> int) list -> int end = struct
  let () = print_endline "initialising"
  let n = Sys.opaque_identity (ref 1)
  let f () = !n
  let again () = M.f
  let stub = M.f
  let early = let saved = [ M.f ] in fun more -> List.fold_left (fun sum g -> sum + g ()) 0 (saved @ more)
end
let () = Printf.printf "%b %b %d\n" (M.again () == M.f) (M.stub == M.f) (M.early [ M.f ])
