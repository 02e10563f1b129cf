(* Labels trees in a state monad, evaluates terms with results and in continuation style, and compiles them to closures; stresses functions that return functions. *)

module State = struct
  let return x s = (x, s)
  let ( let* ) m f s = let x, s = m s in f x s
  let fresh s = (s, s + 1)
end

type 'a tree = Tip of 'a | Fork of 'a tree * 'a tree

let rec grow depth = if depth = 0 then Tip () else Fork (grow (depth - 1), grow (depth / 2))

let rec label tree =
  let open State in
  match tree with
  | Tip _ -> let* n = fresh in return (Tip n)
  | Fork (l, r) -> let* l = label l in let* r = label r in return (Fork (l, r))

let rec sum tree k = match tree with Tip n -> k n | Fork (l, r) -> sum l (fun a -> sum r (fun b -> k (a + b)))

type term = Num of int | X | Add of term * term | Mul of term * term | Div of term * term | If of term * term * term

let rec term seed depth =
  let sub k = term (seed * 31 + k) (depth - 1) in
  if depth = 0 then if seed land 2 = 0 then X else Num (seed land 15 + 1)
  else
    match (seed lsr 3) mod 7 with
    | 0 | 1 | 2 -> Add (sub 1, sub 2)
    | 3 | 4 -> Mul (sub 3, sub 4)
    | 5 -> Div (sub 5, Add (X, Num 3))
    | _ -> If (sub 6, sub 7, sub 8)

let ( let* ) = Result.bind

let rec eval x = function
  | Num n -> Ok n
  | X -> Ok x
  | Add (a, b) -> let* a = eval x a in let* b = eval x b in Ok (a + b)
  | Mul (a, b) -> let* a = eval x a in let* b = eval x b in Ok (a * b land 0xffff)
  | Div (a, b) -> let* a = eval x a in let* b = eval x b in if b = 0 then Error "division" else Ok (a / b)
  | If (c, a, b) -> let* c = eval x c in eval x (if c land 1 = 0 then a else b)

let rec compile = function
  | Num n -> fun _ -> n
  | X -> fun x -> x
  | Add (a, b) -> let a = compile a and b = compile b in fun x -> a x + b x
  | Mul (a, b) -> let a = compile a and b = compile b in fun x -> a x * b x land 0xffff
  | Div (a, b) -> let a = compile a and b = compile b in fun x -> a x / b x
  | If (c, a, b) -> let c = compile c and a = compile a and b = compile b in fun x -> if c x land 1 = 0 then a x else b x

let () =
  let tree = grow (Sys.opaque_identity 40) and total = ref 0 in
  for round = 1 to 1500 do
    let labelled, next = label tree round in
    total := !total + next + sum labelled Fun.id
  done;
  Printf.printf "labels %d\n" !total;
  let t = term (Sys.opaque_identity 1) 9 and results = ref 0 and compiled = ref 0 in
  let code = compile t in
  for x = 0 to 30_000 do
    results := !results + Result.value (eval (x - 3) t) ~default:0;
    compiled := !compiled + code x
  done;
  Printf.printf "results %d, compiled %d\n" !results !compiled
