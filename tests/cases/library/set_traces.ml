(* Set, against OCaml. [for_all] visits a tree root first, which reveals its shape. *)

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

module S = Set.Make (struct type t = int let compare x y = int x; int y; compare x y end)

let k () = below 40
let rec keys n = if n = 0 then [] else let x = k () in x :: keys (n - 1)
let s () = List.fold_left (fun s x -> S.add x s) S.empty (keys (below 24))
let shape s = bool (S.for_all (fun x -> int x; true) s)
let changed change = let before = s () in let after = change before in shape after; bool (before == after)
let from n x = int x; x >= n

let () =
  check "add" (fun () -> changed (S.add (k ())));
  check "remove" (fun () -> changed (S.remove (k ())));
  check "union" (fun () -> changed (S.union (s ())));
  check "inter" (fun () -> shape (S.inter (s ()) (s ())));
  check "diff" (fun () -> changed (fun a -> S.diff a (s ())));
  check "disjoint" (fun () -> bool (S.disjoint (s ()) (S.of_list (keys 3))));
  check "subset" (fun () -> bool (S.subset (S.of_list (keys 2)) (s ())); let a = s () in bool (S.subset (S.filter p a) a));
  check "compare" (fun () -> int (S.compare (s ()) (s ())));
  check "max_elt" (fun () -> int (S.max_elt (s ())));
  check "find" (fun () -> int (S.find (k ()) (s ())));
  check "find_first" (fun () -> int (S.find_first (from (k ())) (s ())));
  check "find_last_opt" (fun () -> option int (S.find_last_opt (Fun.negate (from (k ()))) (s ())));
  check "fold" (fun () -> int (S.fold f2 (s ()) 0));
  check "map" (fun () -> changed (S.map (fun x -> if p x then x else 40 - x)));
  check "filter" (fun () -> changed (S.filter p));
  check "filter_map" (fun () -> changed (S.filter_map (fun x -> if p x then Some (x mod 17) else None)));
  check "partition" (fun () -> pair shape shape (S.partition p (s ())));
  check "split" (fun () -> let a, present, b = S.split (k ()) (s ()) in shape a; bool present; shape b);
  check "exists" (fun () -> bool (S.exists (from 30) (s ())));
  check "of_list" (fun () -> shape (S.of_list (keys (below 30))));
  check "to_seq_from" (fun () -> seq int (S.to_seq_from (k ()) (s ())));
  check "to_rev_seq" (fun () -> seq int (S.to_rev_seq (s ())))
