(* A polymorphic value that has an identity, or that matches something mutable, is one value at all its types. *)

let counter = ref 0
let stamp = match counter with { contents = n } -> incr counter; fun x -> (n, x)
let () = Printf.printf "%d %d %d\n" (fst (stamp 1)) (fst (stamp 1.5)) (fst (stamp "s"))

type 'a pile = { mutable count : int; items : 'a list }

let full = { count = 0; items = [ 1 ] }
let empty = { full with items = [] }
let () = empty.count <- 5
let () = Printf.printf "%d %d\n" (empty : float pile).count (empty : string pile).count

let echo = object method id : 'a -> 'a = fun x -> x end
let () = Printf.printf "%b %g\n" (Oo.id (echo : < id : int -> int >) = Oo.id (echo : < id : float -> float >)) (echo#id 2.5)

let later = lazy (print_endline "once"; [])
let () = Printf.printf "%d\n" (List.length (1 :: Lazy.force later))
let () = Printf.printf "%b %b\n" (Lazy.is_val (later : float list Lazy.t)) (Lazy.is_val (lazy None))
