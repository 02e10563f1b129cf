(* Fills red-black trees, pairing heaps and banker's queues; stresses deep patterns over persistent structures. *)

type colour = Red | Black
type 'a tree = Empty | Node of colour * 'a tree * 'a * 'a tree

let balance = function
  | Black, Node (Red, Node (Red, a, x, b), y, c), z, d
  | Black, Node (Red, a, x, Node (Red, b, y, c)), z, d
  | Black, a, x, Node (Red, Node (Red, b, y, c), z, d)
  | Black, a, x, Node (Red, b, y, Node (Red, c, z, d)) -> Node (Red, Node (Black, a, x, b), y, Node (Black, c, z, d))
  | colour, a, x, b -> Node (colour, a, x, b)

let insert x tree =
  let rec go = function
    | Empty -> Node (Red, Empty, x, Empty)
    | Node (colour, a, y, b) as same ->
      if x < y then balance (colour, go a, y, b) else if x > y then balance (colour, a, y, go b) else same
  in
  match go tree with Node (_, a, y, b) -> Node (Black, a, y, b) | Empty -> assert false

let rec mem x = function Empty -> false | Node (_, a, y, b) -> x = y || mem x (if x < y then a else b)
let rec fold f acc = function Empty -> acc | Node (_, a, x, b) -> fold f (f (fold f acc a) x) b

type 'a heap = Nil | Heap of 'a * 'a heap list

let meld a b =
  match a, b with
  | Nil, h | h, Nil -> h
  | Heap (x, xs), Heap (y, ys) -> if x <= y then Heap (x, b :: xs) else Heap (y, a :: ys)

let rec pairs = function [] -> Nil | [ h ] -> h | a :: b :: rest -> meld (meld a b) (pairs rest)
let pop = function Nil -> None | Heap (x, rest) -> Some (x, pairs rest)

let push x (front, back) = (front, x :: back)

let rec take = function
  | [], [] -> None
  | [], back -> take (List.rev back, [])
  | x :: front, back -> Some (x, (front, back))

let mix h x = (h * 31 + x) land 0x3fffffff
let rec drain next h s = match next s with None -> h | Some (x, s) -> drain next (mix h x) s

let () =
  let count = Sys.opaque_identity 5000 and found = ref 0 and h = ref 0 in
  for round = 1 to 120 do
    let keys = List.init count (fun i -> (i * i * 7919 + round) mod 100_003) in
    let tree = List.fold_left (fun tree x -> insert x tree) Empty keys in
    List.iter (fun x -> if mem (x + 1) tree then incr found) keys;
    h := drain pop !h (List.fold_left (fun heap x -> meld (Heap (x, [])) heap) Nil keys);
    h := drain take !h (fold (fun queue x -> push x queue) ([], []) tree)
  done;
  Printf.printf "found %d, order %d\n" !found !h
