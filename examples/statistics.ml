(* One polymorphic [fold] serves ints, floats and pairs. Each use gets its own machine code, with
   floats unboxed: see them with mlcc explain --instances examples/statistics.ml *)

type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) when x < y -> Node (insert x left, y, right)
  | Node (left, y, right) -> Node (left, y, insert x right)

let rec fold f acc = function
  | Leaf -> acc
  | Node (left, x, right) -> fold f (f (fold f acc left) x) right

let of_list items = List.fold_left (fun tree x -> insert x tree) Leaf items

let () =
  let rolls = of_list [ 3; 6; 1; 4; 4 ] and heights = of_list [ 1.62; 1.85; 1.71; 1.58 ] in
  Printf.printf "sum of rolls: %d\n" (fold ( + ) 0 rolls);
  let total, count = fold (fun (total, count) x -> (total +. x, count + 1)) (0., 0) heights in
  Printf.printf "mean height: %.2f\n" (total /. float count)
