(* List, against OCaml. *)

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
  for _ = 1 to 40 do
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
let l () = items (below 6)
let long () = items (below 40)
let pairs () = List.map (fun x -> (x mod 5, x)) (l ())
let ints = list int
let side x = if p x then Either.Left x else Either.Right (-x)

let () =
  check "compare_lengths" (fun () -> int (List.compare_lengths (l ()) (l ())));
  check "compare_length_with" (fun () -> int (List.compare_length_with (l ()) (index ())));
  check "hd" (fun () -> int (List.hd (l ())));
  check "tl" (fun () -> ints (List.tl (l ())));
  check "nth" (fun () -> int (List.nth (l ()) (index ())));
  check "nth_opt" (fun () -> option int (List.nth_opt (l ()) (index ())));
  check "init" (fun () -> ints (List.init (index ()) f));
  check "concat" (fun () -> ints (List.concat [ l (); l (); l () ]));
  check "equal" (fun () -> bool (List.equal p2 (l ()) (l ())));
  check "compare" (fun () -> int (List.compare cmp (l ()) (l ())));
  check "iteri" (fun () -> List.iteri (fun i x -> int (f2 i x)) (l ()));
  check "map" (fun () -> ints (List.map f (l ())));
  check "mapi" (fun () -> ints (List.mapi f2 (l ())));
  check "rev_map" (fun () -> ints (List.rev_map f (l ())));
  check "filter_map" (fun () -> ints (List.filter_map some (l ())));
  check "concat_map" (fun () -> ints (List.concat_map (fun x -> items (f x mod 4)) (l ())));
  check "fold_left_map" (fun () -> pair int ints (List.fold_left_map (fun a x -> (f2 a x, x)) 0 (l ())));
  check "fold_right" (fun () -> int (List.fold_right f2 (l ()) 0));
  check "iter2" (fun () -> List.iter2 (fun x y -> int (f2 x y)) (l ()) (l ()));
  check "map2" (fun () -> ints (List.map2 f2 (l ()) (l ())));
  check "rev_map2" (fun () -> ints (List.rev_map2 f2 (l ()) (l ())));
  check "fold_left2" (fun () -> int (List.fold_left2 f3 0 (l ()) (l ())));
  check "fold_right2" (fun () -> int (List.fold_right2 f3 (l ()) (l ()) 0));
  check "for_all2" (fun () -> bool (List.for_all2 p2 (l ()) (l ())));
  check "exists2" (fun () -> bool (List.exists2 p2 (l ()) (l ())));
  check "find" (fun () -> int (List.find p (l ())));
  check "find_index" (fun () -> option int (List.find_index p (l ())));
  check "find_mapi" (fun () -> option int (List.find_mapi (fun i x -> some (i + x)) (l ())));
  check "filteri" (fun () -> ints (List.filteri p2 (l ())));
  check "take" (fun () -> ints (List.take (index ()) (l ())));
  check "drop" (fun () -> ints (List.drop (index ()) (l ())));
  check "take_while" (fun () -> ints (List.take_while p (l ())));
  check "drop_while" (fun () -> ints (List.drop_while p (l ())));
  check "partition" (fun () -> pair ints ints (List.partition p (l ())));
  check "partition_map" (fun () -> pair ints ints (List.partition_map side (l ())));
  check "assoc" (fun () -> int (List.assoc (index ()) (pairs ())));
  check "remove_assoc" (fun () -> list (pair int int) (List.remove_assoc (index ()) (pairs ())));
  check "split" (fun () -> pair ints ints (List.split (pairs ())));
  check "combine" (fun () -> list (pair int int) (List.combine (l ()) (l ())));
  check "sort" (fun () -> ints (List.sort cmp (long ())));
  check "sort_uniq" (fun () -> ints (List.sort_uniq cmp (long ())));
  check "merge" (fun () -> ints (List.merge cmp (l ()) (l ())));
  check "of_seq" (fun () -> ints (List.of_seq (Seq.map f (List.to_seq (l ())))))
