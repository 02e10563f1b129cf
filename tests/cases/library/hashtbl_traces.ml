(* Hashtbl, against OCaml: orders of iteration, and of calls to a key's functions. *)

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
  for _ = 1 to 15 do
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

module H = Hashtbl.Make (struct type t = int let hash x = int x; x * 7 let equal x y = f2 x y = 0 end)

let k () = below 60
let t () = let t = Hashtbl.create (below 40) in for i = 1 to below 90 do Hashtbl.add t (k ()) i done; t
let h () = let t = H.create 1 in for i = 1 to below 50 do H.add t (k ()) i done; t
let show t = Hashtbl.iter (fun k v -> int k; int v) t; int (Hashtbl.length t); int (Hashtbl.stats t).num_buckets
let changed change = let t = t () in change t; show t
let changed_h change = let t = h () in change t; seq (pair int int) (H.to_seq t)

let () =
  check "replace" (fun () -> changed (fun t -> Hashtbl.replace t (k ()) 0));
  check "remove" (fun () -> changed (fun t -> Hashtbl.remove t (k ())));
  check "find_all" (fun () -> list int (Hashtbl.find_all (t ()) (k ())));
  check "filter_map_inplace" (fun () -> changed (Hashtbl.filter_map_inplace (fun k v -> some (k + v))));
  check "reset" (fun () -> changed (fun t -> Hashtbl.reset t; Hashtbl.add t 1 1));
  check "iter" (fun () -> changed (fun t -> Hashtbl.iter (fun k v -> int k; if k < 60 then Hashtbl.add t (k + 60) v) t));
  check "fold" (fun () -> int (Hashtbl.fold f3 (t ()) 0));
  check "copy" (fun () -> show (Hashtbl.copy (t ())));
  check "rebuild" (fun () -> show (Hashtbl.rebuild (t ())));
  check "of_seq" (fun () -> show (Hashtbl.of_seq (Hashtbl.to_seq (t ()))));
  check "stats" (fun () -> list int (Array.to_list (Hashtbl.stats (t ())).bucket_histogram));
  check "keyed_changes" (fun () -> changed_h (fun t -> H.replace t (k ()) 0; H.remove t (k ()); bool (H.mem t (k ()))));
  check "keyed_searches" (fun () -> let t = h () in list int (H.find_all t (k ())); option int (H.find_opt t (k ())); int (H.find t (k ())))
