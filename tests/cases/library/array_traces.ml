(* Array, against OCaml. *)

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
let a () = Array.of_list (items (below 6))
let long () = Array.of_list (items (below 40))
let ints a = list int (Array.to_list a)
let rows m = list ints (Array.to_list m)
let changed a action = action a; ints a

let () =
  check "make" (fun () -> ints (Array.make (index ()) 3));
  check "init" (fun () -> ints (Array.init (index ()) f));
  check "make_matrix" (fun () -> rows (Array.make_matrix (index ()) (index ()) 1));
  check "init_matrix" (fun () -> rows (Array.init_matrix (index ()) (index ()) f2));
  check "append" (fun () -> ints (Array.append (a ()) (a ())));
  check "concat" (fun () -> ints (Array.concat [ a (); a (); a () ]));
  check "sub" (fun () -> ints (Array.sub (long ()) (index ()) (index ())));
  check "fill" (fun () -> changed (long ()) (fun a -> Array.fill a (index ()) (index ()) 99));
  check "blit" (fun () -> changed (long ()) (fun a -> Array.blit a (index ()) a (index ()) (index ())));
  check "mapi" (fun () -> ints (Array.mapi f2 (a ())));
  check "mapi_inplace" (fun () -> changed (a ()) (Array.mapi_inplace f2));
  check "fold_left_map" (fun () -> pair int ints (Array.fold_left_map (fun a x -> (f2 a x, x)) 0 (a ())));
  check "fold_right" (fun () -> int (Array.fold_right f2 (a ()) 0));
  check "iter2" (fun () -> Array.iter2 (fun x y -> int (f2 x y)) (a ()) (a ()));
  check "map2" (fun () -> ints (Array.map2 f2 (a ()) (a ())));
  check "for_all" (fun () -> bool (Array.for_all p (a ())));
  check "for_all2" (fun () -> bool (Array.for_all2 p2 (a ()) (a ())));
  check "exists2" (fun () -> bool (Array.exists2 p2 (a ()) (a ())));
  check "find_index" (fun () -> option int (Array.find_index p (a ())));
  check "find_map" (fun () -> option int (Array.find_map some (a ())));
  check "combine" (fun () -> pair ints ints (Array.split (Array.combine (a ()) (a ()))));
  check "sort" (fun () -> changed (long ()) (Array.sort cmp));
  check "stable_sort" (fun () -> changed (long ()) (Array.stable_sort cmp));
  check "shuffle" (fun () -> changed (a ()) (Array.shuffle ~rand:(fun n -> int n; below (n + 1))));
  check "to_seqi" (fun () -> seq (pair int int) (Array.to_seqi (a ())));
  check "of_seq" (fun () -> ints (Array.of_seq (Array.to_seq (long ()))))
