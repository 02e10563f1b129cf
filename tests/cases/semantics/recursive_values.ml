(* What `let rec` can define besides functions. *)
type stream = { head : int; tail : stream Lazy.t }
type machine = { step : int -> int; name : string }
type boxed = Boxed of (int -> int) [@@unboxed]
module type COUNT = sig val down : int -> int end
let rec memo =
  let table = Hashtbl.create 4 in
  fun n ->
    if n < 2 then n
    else try Hashtbl.find table n with Not_found -> let r = memo (n - 1) + memo (n - 2) in Hashtbl.add table n r; r
let rec machine = { step = (fun n -> if n = 0 then size else machine.step (n - 1)); name = "m" } and size = 6 * 7
let rec cell = ref (fun n -> if n = 0 then "cell" else !cell (n - 1))
let rec ones = let first = 1 :: ones in first
let rec from = { head = 1; tail = lazy (double from) } and double s = { head = 2 * s.head; tail = lazy (double (Lazy.force s.tail)) }
let rec boxed = Boxed (fun n -> let (Boxed f) = boxed in if n = 0 then 9 else f (n - 1))
let rec package = (module struct let down n = let module M = (val package : COUNT) in if n = 0 then 3 else M.down (n - 1) end : COUNT)
let rec again = lazy (Lazy.force again + 1)
let () =
  Printf.printf "%d %d %s %s %d\n" (memo 80) (machine.step 3) machine.name (!cell 2) (List.nth ones 5);
  Printf.printf "%d %b\n" (Lazy.force (Lazy.force from.tail).tail).head (List.tl ones == ones);
  let (Boxed f) = boxed and (module M) = package in
  Printf.printf "%d %d\n" (f 4) (M.down 2);
  (try ignore (Lazy.force again) with Lazy.Undefined -> print_endline "undefined");
  Printf.printf "%b %b %b\n" (Lazy.is_val (lazy 1)) (Lazy.is_val (lazy size)) (Lazy.is_val (lazy (size + memo 1)))
