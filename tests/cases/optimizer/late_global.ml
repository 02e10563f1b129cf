(* A hook that is inlined into an earlier loop reads a global that is not set yet. *)

let hooks : (int -> int) option array = Array.make 4 None
let total = ref 0
let () =
  try for i = 0 to 3 do
    match hooks.(i) with None -> raise Exit | Some f -> total := f !total
  done with Exit -> ()
let step = Array.length Sys.argv + 41
let () = hooks.(0) <- Some (fun x -> x + step)
let () =
  try for i = 0 to 3 do
    match hooks.(i) with None -> raise Exit | Some f -> total := f !total
  done with Exit -> ()
let () = print_int !total
