(* Match_failure and Assert_failure carry the place that OCaml gives them. *)
[@@@warning "-a"]
let attempt f =
  try ignore (f ()); print_endline "no failure" with
  | Match_failure (_, line, column) -> Printf.printf "match %d:%d\n" line column
  | Assert_failure (_, line, column) -> Printf.printf "assert %d:%d\n" line column
let none : int option = Sys.opaque_identity None
let first (Some x) y = x + y
let second x   (Some y) = x + y
let cases x = function Some y -> x + y
let () =
  attempt (fun () -> match none with Some x -> x);
  attempt (fun () -> 1 + (match none with Some x -> x | exception Exit -> 0));
  attempt (fun () -> let Some x = none in x);
  attempt (fun () -> let y = 1 and Some x = none in x + y);
  attempt (fun () -> let 1, x = Sys.opaque_identity (2, 3) in x);
  attempt (fun () -> first none 1);
  attempt (fun () -> second 1 none);
  attempt (fun () -> cases 1 none);
  attempt (fun () -> (fun (Some x) -> x) none);
  attempt (fun () -> let module M = struct let Some x = none end in M.x);
  attempt (fun () -> assert (none <> None));
  attempt (fun () -> 1 + (assert false))
