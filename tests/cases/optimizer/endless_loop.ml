(* In a loop with no way out, a result is read only on the turns that raise nothing. The long product makes
   [next] small enough to inline only once it returns its exceptions. *)

type pair = { a : int; b : int }

exception Skip

let table = Array.init 4 (fun i -> { a = i; b = 2 * i })
let position = ref 0 and total = ref 0
let[@inline never] advance () = incr position; if !position > 50 then raise Exit
let[@inline never] first n = if n land 8 = 0 then raise Skip else table.(n land 3)
let[@inline never] second n = if n land 4 = 0 then raise Skip else table.(n land 1)

let next n =
  if n = 11 then raise Skip; if n = 13 then raise Skip; if n = 17 then raise Skip;
  if n = 19 then raise Skip; if n = 23 then raise Skip; if n = 29 then raise Skip;
  match n mod 7 with
  | 0 -> first n
  | 1 -> second n
  | _ ->
      { a = 1;
        b = n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n
          * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n
          * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n * n }

let[@inline never] sum_both () =
  while true do
    advance ();
    match next !position with r -> total := !total + r.a + r.b | exception Skip -> () | exception _ -> decr total
  done

let[@inline never] sum_first () =
  while true do
    advance ();
    match next !position with r -> total := !total + r.a | exception Skip -> () | exception _ -> decr total
  done

let () = List.iter (fun sum -> position := 0; try sum () with _ -> Printf.printf "%d\n" !total) [ sum_both; sum_first ]
