(* With --constructor-functions, a constructor is also a curried function. *)
type t = Leaf | Node of t * float * t
exception E of int * string
let weight = function Node (_, x, _) -> x | Leaf -> 0.
let partial = Node Leaf
let all = [ partial 1.5 Leaf; Node Leaf 2. Leaf; Node (Leaf, 4., Leaf) ]
let () =
  List.iter (fun o -> Printf.printf "%g " (weight (Option.get o))) (List.map Some all);
  Printf.printf "%d\n" (List.length (List.fold_right (::) all []));
  try raise (E 1 "a") with E (n, s) -> Printf.printf "%d%s\n" n s
