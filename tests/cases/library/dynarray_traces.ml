(* Dynarray, against OCaml, with callbacks that change the length. *)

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
let d () = let d = Dynarray.create () in Dynarray.append_list d (items (below 11)); d
let ints d = list int (Dynarray.to_list d); int (Dynarray.capacity d)
let changed change = let d = d () in change d; ints d
let meddle d x = (match below 30 with 0 -> Dynarray.add_last d 1 | 1 -> Dynarray.remove_last d | _ -> ()); x
let meddled action = changed (fun d -> action d (meddle d))

let () =
  check "init" (fun () -> ints (Dynarray.init (index ()) f));
  check "get" (fun () -> int (Dynarray.get (d ()) (index () * 2)));
  check "set" (fun () -> changed (fun d -> Dynarray.set d (index () * 2) 0));
  check "pop_last" (fun () -> int (Dynarray.pop_last (d ())));
  check "truncate" (fun () -> changed (fun d -> Dynarray.truncate d (index ())));
  check "append" (fun () -> changed (fun a -> Dynarray.append a (d ())));
  check "append_array" (fun () -> changed (fun d -> Dynarray.append_array d (Array.make (below 20) 1)));
  check "blit" (fun () -> changed (fun dst -> Dynarray.blit ~src:(d ()) ~src_pos:(index ()) ~dst ~dst_pos:(index ()) ~len:(index ())));
  check "set_capacity" (fun () -> changed (fun d -> Dynarray.set_capacity d (index ())));
  check "ensure_capacity" (fun () -> changed (fun d -> Dynarray.ensure_capacity d (index () * 5)));
  check "iter" (fun () -> meddled (fun d m -> Dynarray.iter (fun x -> int (m x)) d));
  check "mapi" (fun () -> meddled (fun d m -> ints (Dynarray.mapi (fun i x -> f2 i (m x)) d)));
  check "fold_right" (fun () -> meddled (fun d m -> int (Dynarray.fold_right (fun x a -> f2 (m x) a) d 0)));
  check "filter_map" (fun () -> meddled (fun d m -> ints (Dynarray.filter_map (fun x -> some (m x)) d)));
  check "for_all" (fun () -> meddled (fun d m -> bool (Dynarray.for_all (fun x -> p (m x)) d)));
  check "find_index" (fun () -> meddled (fun d m -> option int (Dynarray.find_index (fun x -> m x > 20) d)));
  check "to_seq_rev" (fun () -> meddled (fun d m -> seq (fun x -> int (m x)) (Dynarray.to_seq_rev d)));
  check "to_seq_rev_reentrant" (fun () -> meddled (fun d m -> seq (fun x -> int (m x)) (Dynarray.to_seq_rev_reentrant d)));
  check "compare" (fun () -> int (Dynarray.compare cmp (d ()) (d ())))
