(* Top-level values that one flag chooses, though each choice alone is a constant. *)

let wide = Sys.opaque_identity true
let width = if wide then 10 else 20
let height = if wide then 1 else 2
let cells = if wide then Array.make 3 0 else [| 1 |]
let step = if wide then succ else pred
let name = if wide then "wide" else "narrow"
let[@inline never] report x = Printf.printf "%d %d %d %s\n" (x * width * height) (Array.length cells) (step x) name
let () = report (Sys.opaque_identity 1)
