(* A partial application that was narrowed to its known closure is not shared with a later one. *)

let apply k x = k (x + 1)

let[@inline never] first (f : int -> int) = f 1
let[@inline never] second (f : int -> int) = f 1

let slot = ref apply
let[@inline never] reset () = slot := apply

let () =
  let n = Array.length Sys.argv in
  reset ();
  let a = Sys.opaque_identity (apply (fun x -> x + n)) in
  let b = Sys.opaque_identity (!slot (fun x -> x * 100 * n)) in
  Printf.printf "%d %d\n" (first a) (second b)
