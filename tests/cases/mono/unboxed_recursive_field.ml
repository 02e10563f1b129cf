(* An unboxed record is its polymorphic field, which refers to the record. *)

type repeater = { repeat : 'a. int -> 'a -> 'a list } [@@unboxed]

let rec it = { repeat = (fun n x -> if n = 0 then [] else x :: it.repeat (n - 1) x) }
let () = List.iter (Printf.printf "%g ") (it.repeat 2 1.25); List.iter print_endline (it.repeat 2 "s")
