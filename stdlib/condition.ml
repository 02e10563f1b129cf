(* With one thread, nothing can be waiting when a condition is signalled, and a wait could never end. *)
type t = unit ref

let create () = ref ()
let signal _ = ()
let broadcast _ = ()
let wait _ _ = raise (Sys_error "Condition.wait: Resource deadlock avoided")
