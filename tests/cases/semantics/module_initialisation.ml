(* A recursive module can be named before it is initialised, and used only afterwards. *)
module rec Early : sig val later : int -> int val tried : string val kept : int Lazy.t end = struct
  let later = Late.Inner.double
  let kept = Late.answer
  let tried = try string_of_int (Late.Inner.double 1) with Undefined_recursive_module _ -> "undefined"
end
and Late : sig module Inner : sig val double : int -> int end val answer : int Lazy.t end = struct
  module Inner = struct let double n = 2 * n + String.length Early.tried end
  let answer = lazy (print_string "once "; 42)
end
let () = Printf.printf "%s %d\n" Early.tried (Early.later 4)
let () = Printf.printf "%d\n" (Lazy.force Early.kept + Lazy.force Late.answer)
module rec Tree : sig type t = Node of Forest.t val compare : t -> t -> int end = struct
  type t = Node of Forest.t
  let compare (Node a) (Node b) = Forest.compare a b
end
and Forest : Set.S with type elt = Tree.t = Set.Make (Tree)
let leaf = Tree.Node Forest.empty
let () = Printf.printf "%d\n" (Forest.cardinal (Forest.of_list [leaf; Node (Forest.singleton leaf); leaf]))
