(* A guard that has failed is not tried again with a later alternative of its case. *)
exception Code of int

let positive = function (Code x, _ | _, Code x) when x > 0 -> "positive" | _ -> "other"
let () = print_endline (positive (Code 0, Code 1))
let () = try raise Exit with (Exit | _) when (print_string "once"; false) -> () | _ -> print_newline ()

(* [&&] and [||] skip an operand only where they are named as externals and given both. *)
let noted text = print_string text; true
let both = ( && )

module Sum (M : sig type t val zero : t val add : t -> t -> t end) = struct
  let rec over f = function [] -> M.zero | x :: rest -> let others = over f rest in M.add others (f x)
end

module Any = Sum (struct type t = bool let zero = false let add = ( || ) end)
module Sealed : sig val ( || ) : bool -> bool -> bool end = Stdlib

let () =
  let results = [ both false (noted "a"); Any.over noted [ "b"; "c" ]; Sealed.(true || noted "d") ] in
  let staged = [ (( || ) true) (noted "e"); noted "f" |> ( || ) true; Bool.( || ) true (noted "skipped") ] in
  List.iter (Printf.printf " %b") (results @ staged);
  print_newline ()

let () = try begin assert false end with Assert_failure (_, line, column) -> Printf.printf "%d:%d\n" line column

(* The type of a library module keeps the identity of its types. *)
module Table : sig
  include module type of Hashtbl

  val keys : ('a, 'b) t -> 'a list
end = struct
  include Hashtbl

  let keys table = List.of_seq (to_seq_keys table)
end

let () = Printf.printf "%d\n" (List.length (Table.keys (Hashtbl.of_seq (List.to_seq [ (1, 'a'); (2, 'b') ]))))
