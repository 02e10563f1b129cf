(* Sieves primes and merges smooth numbers as infinite streams; stresses lazy values and promotion. *)

type 'a stream = Cons of 'a * 'a stream Lazy.t

let rec from n = Cons (n, lazy (from (n + 1)))
let rec map f (Cons (x, rest)) = Cons (f x, lazy (map f (Lazy.force rest)))

let rec filter keep (Cons (x, rest)) =
  if keep x then Cons (x, lazy (filter keep (Lazy.force rest))) else filter keep (Lazy.force rest)

let rec merge (Cons (x, xs) as left) (Cons (y, ys) as right) =
  if x < y then Cons (x, lazy (merge (Lazy.force xs) right))
  else if y < x then Cons (y, lazy (merge left (Lazy.force ys)))
  else Cons (x, lazy (merge (Lazy.force xs) (Lazy.force ys)))

let rec nth (Cons (x, rest)) n = if n = 0 then x else nth (Lazy.force rest) (n - 1)
let rec sieve (Cons (p, rest)) = Cons (p, lazy (sieve (filter (fun n -> n mod p <> 0) (Lazy.force rest))))

let smooth a b c =
  let rec all = Cons (1, lazy (merge (map (( * ) a) all) (merge (map (( * ) b) all) (map (( * ) c) all)))) in
  all

let () =
  Printf.printf "prime %d\n" (nth (sieve (from 2)) (Sys.opaque_identity 2_000));
  let sum = ref 0 in
  for round = 1 to Sys.opaque_identity 400 do
    sum := (!sum + nth (smooth 2 3 5) (4_000 + round)) land 0x3fffffff
  done;
  Printf.printf "smooth %d\n" !sum
