(* An effect inside a polymorphic value runs once, however many instances the value has. *)
let flips = ref 0
let flip () = incr flips; !flips mod 2 = 1
let pick = if flip () then fun a _ -> a else fun _ b -> b
let late = lazy (print_endline "forced"; fun x -> [ x ])
type counter = { mutable n : int }
let c = { n = 1 }
let seen = let before = c.n in c.n <- before + 1; fun x -> (before, x)
let unused = (print_endline "unused but run"; fun x -> x)
let first, second = (print_endline "pair"; (fst, snd))
let () =
  Printf.printf "%d %g %s %d\n" (pick 1 2) (pick 1.5 2.5) (pick "a" "b") !flips;
  Printf.printf "%g %d\n" (List.hd (Lazy.force late 0.5)) (List.hd (Lazy.force late 7));
  Printf.printf "%d %d %d\n" (fst (seen 1.)) (fst (seen 'c')) c.n;
  Printf.printf "%g %Ld\n" (first (1.5, 2)) (second ("", 3L));
  for i = 1 to 2 do
    let f = (Printf.printf "round %d\n" i; fun x -> Some x) in
    assert (f 1. = Some 1. && f 1 = Some 1)
  done;
  try let [ _g ] = [ Fun.id; Fun.id ] [@@warning "-8"] in print_endline "matched"
  with Match_failure _ -> print_endline "failed"
