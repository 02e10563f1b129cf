(* Unboxing and specialisation never make two objects of one. *)
type point = { x : float; y : float }
let zero = { x = 0.; y = 0. }
let hide = Sys.opaque_identity
let rec total acc = function [] -> acc | p :: rest -> total { x = acc.x +. p.x; y = acc.y +. p.y } rest
let rec nearest n p = if n = 0 then p else if n = 7 then { p with x = 1. } else fst (nearest (n - 1) p, n)
let last = ref (0, 0)
let rec remembered n = if n = 0 then (let pair = (hide 1, 2) in last := pair; pair) else let a, b = remembered (n - 1) in if a > b then (b, a) else !last
let rec twice n = if n = 0 then (let cell = Some (hide 1) in (cell, cell)) else let a, b = twice (n - 1) in (b, a)
let rec notify f listeners n = if n > 0 then (f n; notify f listeners (n - 1); f n) else Printf.printf "%b\n" (List.memq f listeners)
let () =
  for _ = 1 to hide 2 do
    Printf.printf "%b %b\n" (total zero (hide []) == zero) (total zero (hide [ zero ]) == zero);
    let p = { x = hide 2.; y = 3. } in
    Printf.printf "%b %b\n" (nearest (hide 3) p == p) (nearest (hide 9) p == p);
    let pair = remembered (hide 0) in
    Printf.printf "%b\n" (pair == !last);
    let a, b = twice (hide 3) in
    Printf.printf "%b\n" (a == b);
    let count = ref 0 in
    let listener n = count := !count + n in
    notify listener (hide [ listener ]) (hide 3);
    let cells = List.init 2 (fun _ -> ref 0) in
    Printf.printf "%d %b\n" !count (List.hd cells == List.nth cells 1)
  done
