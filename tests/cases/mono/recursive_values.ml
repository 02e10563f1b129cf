(* Every form of right-hand side that `let rec` allows. *)
type node = { weight : float; mutable next : node list; self : unit -> node }
type t = Loop of { mutable count : int; again : t } | Stop
type boxed = Box of chain [@@unboxed]
and chain = { rest : boxed; x : float }
exception Carry of exn * float
let local () =
  let rec n = { weight = 1.5; next = [ n; n ]; self = (fun () -> n) } in
  let rec fib = let table = Hashtbl.create 8 in fun i ->
    if i < 2 then i
    else match Hashtbl.find_opt table i with Some v -> v | None -> let v = fib (i - 1) + fib (i - 2) in Hashtbl.add table i v; v
  in
  let rec table = [| (fun () -> Array.length table); (fun () -> size) |] and size = String.length "four" in
  let rec loop = Loop { count = 0; again = loop } in
  let rec b = Box { rest = b; x = 2.5 } in
  let rec e = Carry (e, 0.25) in
  let rec v = `Next (3.5, v) in
  let rec r = ref (fun k -> if k = 0 then 0 else 1 + !r (k - 1)) in
  let rec ones = let cell = 1. :: ones in cell in
  Printf.printf "%b %g %d\n" ((List.hd n.next).self () == n) n.weight (fib 70);
  Printf.printf "%d %d %d %g\n" (table.(0) ()) (table.(1) ()) (!r 5) (List.nth ones 9);
  (match loop with Loop { again = Loop l; _ } -> l.count <- 3 | _ -> ());
  (match loop, b, e, v with
   | Loop l, Box { rest = Box c; _ }, Carry (Carry (_, f), _), `Next (_, `Next (g, _)) -> Printf.printf "%d %g %g %g\n" l.count c.x f g
   | _ -> ())
let () = local (); local ()
let rec nones = None :: nones
let () = Printf.printf "%g %d\n" (Option.value (List.nth nones 3) ~default:1.5) (Option.value (List.hd nones) ~default:2)
