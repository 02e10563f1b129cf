(* A handler that follows a call that never returns is not a jump table. *)

let[@inline never] fail (x : int64) = failwith (Int64.to_string x)
let[@inline never] g () = try fail 0xFFFFFFFFL with Failure s -> invalid_arg s
let[@inline never] h () = try fail 3L with _ -> raise Exit
let () = (try h () with Exit -> ()); try g () with Invalid_argument s -> print_endline s
