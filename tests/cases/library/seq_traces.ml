(* Seq, against OCaml. Forcing a node is part of the trace. *)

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
  for _ = 1 to 20 do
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
let rec traced l () = int 99; match l with [] -> Seq.Nil | x :: rest -> int x; Seq.Cons (x, traced rest)
let s () = traced (items (below 6))
let ints s = int 98; seq int s
let twice s = ints s; ints s
let few s = ints (Seq.take 9 s)
let side x = if p x then Either.Left x else Either.Right (-x)
let rows () = let a = s () and b = s () and c = s () in List.to_seq [ a; b; c ]

let () =
  check "fold_lefti" (fun () -> int (Seq.fold_lefti f3 0 (s ())));
  check "find_index" (fun () -> option int (Seq.find_index p (s ())));
  check "iter2" (fun () -> Seq.iter2 (fun x y -> int (f2 x y)) (s ()) (s ()));
  check "for_all2" (fun () -> bool (Seq.for_all2 p2 (s ()) (s ())));
  check "equal" (fun () -> bool (Seq.equal p2 (s ()) (s ())));
  check "compare" (fun () -> int (Seq.compare cmp (s ()) (s ())));
  check "init" (fun () -> ints (Seq.init (index ()) f));
  check "unfold" (fun () -> few (Seq.unfold (fun x -> if p x then Some (x, x + 1) else None) (below 9)));
  check "forever" (fun () -> few (Seq.forever (fun () -> below 9)));
  check "cycle" (fun () -> few (Seq.cycle (s ())));
  check "iterate" (fun () -> few (Seq.iterate f 1));
  check "mapi" (fun () -> twice (Seq.mapi f2 (s ())));
  check "filter" (fun () -> ints (Seq.filter p (s ())));
  check "filter_map" (fun () -> ints (Seq.filter_map some (s ())));
  check "scan" (fun () -> ints (Seq.scan f2 0 (s ())));
  check "take" (fun () -> ints (Seq.take (index ()) (s ())));
  check "drop" (fun () -> ints (Seq.drop (index ()) (s ())));
  check "take_while" (fun () -> ints (Seq.take_while p (s ())));
  check "drop_while" (fun () -> ints (Seq.drop_while p (s ())));
  check "group" (fun () -> seq ints (Seq.group p2 (s ())));
  check "memoize" (fun () -> twice (Seq.memoize (s ())));
  check "once" (fun () -> try twice (Seq.once (s ())) with Seq.Forced_twice -> int 5);
  check "transpose" (fun () -> seq ints (Seq.transpose (rows ())));
  check "append" (fun () -> ints (Seq.append (s ()) (s ())));
  check "concat" (fun () -> ints (Seq.concat (rows ())));
  check "flat_map" (fun () -> ints (Seq.flat_map (fun x -> int x; s ()) (s ())));
  check "map2" (fun () -> ints (Seq.map2 f2 (s ()) (s ())));
  check "interleave" (fun () -> ints (Seq.interleave (s ()) (s ())));
  check "sorted_merge" (fun () -> ints (Seq.sorted_merge cmp (s ()) (s ())));
  check "map_product" (fun () -> ints (Seq.map_product f2 (s ()) (s ())));
  check "unzip" (fun () -> pair ints ints (Seq.unzip (Seq.zip (s ()) (s ()))));
  check "partition_map" (fun () -> pair ints ints (Seq.partition_map side (s ())));
  check "partition" (fun () -> pair ints ints (Seq.partition p (s ())));
  check "to_dispenser" (fun () -> twice (Seq.of_dispenser (Seq.to_dispenser (s ()))))
