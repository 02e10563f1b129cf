(* Comparison sees a polymorphic field that nothing else reads. *)

type t = { p : 'a. 'a option * int }
let () = print_string (string_of_bool ({p = (None, 1)} = {p = (None, 2)}))
type n = { name : string; run : 'a. 'a -> 'a }
let a = { name = "a"; run = fun x -> x } and b = { name = "a"; run = fun x -> x }
let () = try print_string (string_of_bool (a = b)) with Invalid_argument s -> print_string s
