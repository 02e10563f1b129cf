(* A sibling in a wrapped library is an alias, so `module type of` keeps its types. *)
let () = print_int (Shapes.Square.area Shapes.unit_size)
