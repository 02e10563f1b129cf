type tree = Leaf | Node of { left : tree; value : int; right : tree }

let show n = Printf.printf "%d " n; n
let[@tail_mod_cons] rec map f = function [] -> [] | x :: rest -> f x :: map f rest

let[@tail_mod_cons] rec copy = function
  | Leaf -> Leaf
  | Node { left; value; right } -> Node { left = copy left; value = show value; right = (copy [@tailcall]) right }

let leaf value = Node { left = Leaf; value; right = Leaf }

let () =
  ignore (map show [ 1; 2; 3 ]);
  ignore (copy (Node { left = leaf 6; value = 7; right = leaf 8 }));
  print_newline ()
