(* Where each form of failed match says that it is. *)
[@@@warning "-a"]
let t f = try ignore (f ()) with Match_failure (f, l, c) | Assert_failure (f, l, c) -> Printf.printf "%s:%d:%d\n" f l c
let n : int option = Sys.opaque_identity None
let () = t (fun () -> let Some x = n in x)
let () = t (fun () -> let Some x = n and y = 1 in x)
let () = t (fun () -> let y = 1 and   Some x = n in x)
let () = t (fun () -> let (1, x) = (2, 3) in x)
let () = t (fun () -> let [| x |] = [||] in x)
let () = t (fun () -> (fun (Some x) -> x) n)
let () = t (fun () -> (fun y (Some x) z -> x) 1 n 2)
let f (Some x) y = x
let g y (Some x) = x
let h y = function Some x -> x
let () = t (fun () -> f n 1); t (fun () -> g 1 n); t (fun () -> h 1 n)
let () = t (fun () -> let module M = struct let Some x = n end in M.x)
let ( let* ) x f = f x
let () = t (fun () -> let* Some x = n in x)
let () = t (fun () -> (function Some x when x > 0 -> x) n)
class c (Some x) = object method m : int = x end
let () = t (fun () -> new c n)
let () = t (fun () -> let lazy (Some x) = lazy n in x)
