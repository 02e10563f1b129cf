(* Results that come back in registers, from functions that do not make all of them. *)

(* Makes a function too large to inline. *)
let[@inline] chatter () = print_string "."; print_string "."; print_string "."; print_string "."

(* The payloads of two constructors have different sizes. *)
type fault = { code : int; line : int; text : string }

let faults = Array.init 3 (fun i -> { code = i; line = 200 + i; text = string_of_int i })
let rec parse n = if n > 100 then (chatter (); parse (n - 7)) else if n land 1 = 0 then Ok (n, n + 1) else Error faults.(n mod 3)

let () =
  for i = 99 to 104 do match parse i with Ok (a, b) -> print_int (a + b) | Error e -> print_string e.text done;
  for i = 1 to 2 do print_int (match parse i with Ok (a, _) -> a | Error e -> e.line) done;
  print_newline ()

(* A tail call gives only constant constructors. *)
type token = Plus | Minus | Number of int

let rec operator s i = if s.[i] = '#' then (chatter (); operator s (i + 1)) else ((if s.[i] = '+' then Plus else Minus), i + 1)

let rec next s i =
  match s.[i] with
  | ' ' -> chatter (); next s (i + 1)
  | '0' .. '9' as c -> (Number (Char.code c - 48), i + 1)
  | _ -> operator s i

let () =
  let s = "1+2 -3" in
  for i = 0 to 4 do
    (match next s i with Number n, at -> print_int (at + n) | Plus, _ -> print_string "+" | Minus, _ -> print_string "-");
    (match next s (i + 1) with Number n, _ -> print_int n | _, at -> print_int at);
    print_int (snd (operator s i))
  done;
  print_newline ()

(* One instance returns pairs, records and integers of any size. *)
type _ key = Place : (int * int) key | Fault : fault key | Most : int key | Few : int key
type store = { get : 'a. 'a key -> int -> 'a; bound : 'a. 'a key -> int -> 'a }

let rec get : type a. a key -> int -> a = fun key n ->
  if n > 100 then (chatter (); get key (n - 7))
  else match key with Place -> (n, n + 1) | Fault -> faults.(n mod 3) | Most | Few -> raise Exit

let rec bound : type a. a key -> int -> a = fun key n ->
  if n > 100 then (chatter (); bound key (n - 7))
  else match key with Place -> (n, n + 1) | Most -> max_int | Few -> 7 | Fault -> raise Exit

let store = { get; bound }
let[@inline never] few i : int = store.bound Few i

let () =
  for i = 99 to 102 do
    let x, y = store.get Place i and { text; _ } = store.get Fault i in
    let z, _ = store.bound Place i and _, w = store.bound Place (i + 1) in
    Printf.printf "%d %s %d %d\n" (x + y + z + w) text (store.bound Most i) (few i)
  done

(* Which closure is called tells the type of its argument. *)
type summer = { sum : 'a. 'a -> ('a -> int) list -> int }

let summer = { sum = (fun x parts ->
  let rec go total = function [] -> total | part :: rest -> go (total + part x) rest in
  chatter (); go 0 parts) }

let of_pairs = ref [ (fun (a, _) -> a) ] and of_lists = ref [ (fun (_ : int list) -> raise Exit) ]

let () =
  for i = 1 to 3 do
    print_int (summer.sum (i, i) !of_pairs);
    of_pairs := List.rev !of_pairs;
    of_lists := List.rev !of_lists;
    try print_int (summer.sum [] !of_lists) with Exit -> print_endline "exit"
  done
