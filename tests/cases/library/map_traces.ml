(* Map, against OCaml. [for_all] visits a tree root first, which reveals its shape. *)

(* Each line of output is a checksum of the results, exceptions and callbacks of seeded calls. *)
let seed = ref 1
let below n = seed := ((!seed * 1103515245) + 12345) land 0x7fffffff; (!seed lsr 8) mod n
let sum = ref 0
let int n = sum := ((!sum * 31) + n + 7) land 0xffffffff
let bool b = int (if b then 1 else 0)
let text s = for i = 0 to String.length s - 1 do int (Char.code s.[i]) done; int (-1)
let rec list item = function [] -> int (-2) | x :: rest -> item x; list item rest
let option item = function None -> int (-3) | Some x -> item x
let pair first second (x, y) = first x; second y
let rec seq item s = match s () with Seq.Nil -> int (-4) | Seq.Cons (x, rest) -> item x; seq item rest

let check name trial =
  sum := 0;
  seed := 1;
  for _ = 1 to 25 do
    try trial () with
    | Invalid_argument m -> int (-5); text m
    | Failure m -> int (-6); text m
    | Not_found -> int (-7)
  done;
  print_endline (name ^ " " ^ string_of_int !sum)

let f x = int x; (x * 3) + 1
let f2 x y = int x; int y; x - y
let f3 x y z = int x; f2 y z
let p x = int x; x mod 3 <> 0
let p2 x y = f2 x y < 9
let some x = if p x then None else Some (x + 1)
let cmp x y = int x; int y; compare (x / 2) (y / 2)
let rec items n = if n = 0 then [] else let x = below 24 in x :: items (n - 1)
let index () = below 9 - 1

module M = Map.Make (struct type t = int let compare x y = int x; int y; compare x y end)

let k () = below 40
let rec pairs n = if n = 0 then [] else let x = k () in (x, x mod 3) :: pairs (n - 1)
let m () = M.of_list (pairs (below 24))
let shape m = bool (M.for_all (fun k v -> int k; int v; true) m)
let changed change = let before = m () in let after = change before in shape after; bool (before == after)
let from n x = int x; x >= n
let binding = pair int int

let () =
  check "add" (fun () -> changed (M.add (k ()) 1));
  check "remove" (fun () -> changed (M.remove (k ())));
  check "update" (fun () -> changed (M.update (k ()) (fun v -> option int v; if below 3 = 0 then None else Some 1)));
  check "merge" (fun () -> shape (M.merge (fun k a b -> option int a; option int b; some k) (m ()) (m ())));
  check "union" (fun () -> shape (M.union (fun k a b -> some (f3 k a b)) (m ()) (m ())));
  check "compare" (fun () -> int (M.compare cmp (m ()) (m ())));
  check "equal" (fun () -> let a = m () in bool (M.equal p2 a a));
  check "max_binding" (fun () -> binding (M.max_binding (m ())));
  check "choose_opt" (fun () -> option binding (M.choose_opt (m ())));
  check "find" (fun () -> int (M.find (k ()) (m ())));
  check "find_first" (fun () -> binding (M.find_first (from (k ())) (m ())));
  check "find_last_opt" (fun () -> option binding (M.find_last_opt (Fun.negate (from (k ()))) (m ())));
  check "fold" (fun () -> int (M.fold f3 (m ()) 0));
  check "mapi" (fun () -> shape (M.mapi f2 (m ())));
  check "filter" (fun () -> changed (M.filter (fun k _ -> p k)));
  check "filter_map" (fun () -> shape (M.filter_map (fun k _ -> some k) (m ())));
  check "partition" (fun () -> pair shape shape (M.partition (fun k _ -> p k) (m ())));
  check "split" (fun () -> let a, v, b = M.split (k ()) (m ()) in shape a; option int v; shape b);
  check "to_seq_from" (fun () -> seq binding (M.to_seq_from (k ()) (m ())));
  check "to_rev_seq" (fun () -> seq binding (M.to_rev_seq (m ())))
