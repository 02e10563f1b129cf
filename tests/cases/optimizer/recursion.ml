(* Rewritten recursions keep their order of effects, and their tail calls. *)
let hide = Sys.opaque_identity
let say n = print_int n; print_char ' '; n
let rec eager = function [] -> [] | x :: rest -> let y = say x in y :: eager rest
let rec late = function [] -> [] | x :: rest -> say x :: late rest
let rec doubled = function [] -> [] | x :: rest -> if x = 2 then doubled rest else x :: -x :: doubled rest
type snoc = Start | Snoc of snoc * float
let rec snocs n = if n = 0 then Start else Snoc (snocs (n - 1), float n)
let rec weigh = function Start -> 0. | Snoc (rest, x) -> x +. weigh rest
let rec stop = function [] -> [] | 3 :: _ -> raise Exit | x :: rest -> x :: stop rest
let rec total = function [] -> say 0 | x :: rest -> let x = say x in total rest - x
let rec alternate = function [] -> 0 | x :: rest -> x - alternate rest
let rec leaves n = if n < 2 then say n else leaves (n - 1) + leaves (n - 2)
let rec ping n a = if n = 0 then Some (a, n) else (hide pong) (n - 1) (a + 1)
and pong n a = if n = 0 then None else ping (n - 1) a
let rec divide n = if n = 0 then Error "none" else if n = 1 then Ok (1.5, 2) else
  match divide (n - 1) with Ok (x, k) -> Ok (x *. 2., k + 1) | Error _ as e -> e
let show list = List.iter (Printf.printf "%d;") list; print_newline ()
let () =
  for _ = 1 to hide 1 do
    let list = hide [ 1; 2; 3 ] in
    show (eager list);
    show (late list);
    show (doubled list);
    show (try stop list with Exit -> []);
    show [ total list; alternate list; leaves (hide 5); 0 * say 9 ];
    Printf.printf "%g\n" (weigh (snocs (hide 300_000)));
    (match ping (hide 100_000_000) 0 with Some (a, b) -> show [ a; b ] | None -> ());
    List.iter (fun n -> match divide n with Ok (x, k) -> Printf.printf "%g %d\n" x k | Error m -> print_endline m) [ 0; 4 ]
  done
