(* A field is read ahead of time only where every path shows that it is there. *)

(* A witness that changes at each turn tells the form of a value that does not. *)
type _ witness = Int : int witness | Pair : (int * int) witness
type any = Any : 'a witness list * 'a -> any

let[@inline never] rec sum : type a. a witness list -> a -> int -> int =
 fun witnesses x total -> match witnesses with Pair :: rest -> sum rest x (total + fst x) | _ -> total

let () =
  let all = Sys.opaque_identity [ Any ([ Pair; Pair ], (1, 2)); Any ([ Int ], 5); Any ([], 0) ] in
  List.iter (fun (Any (witnesses, x)) -> Printf.printf "%d\n" (sum witnesses x 0)) all

(* Only a bounds check stands before the witness. *)
type (_, _) equal = Same : ('a, 'a) equal

let[@inline never] repeat : type a. (a, int * int) equal array -> a -> int -> int =
 fun proofs x count ->
  let total = ref 0 in
  for i = 0 to count do
    match proofs.(i) with Same -> total := !total + snd x
  done;
  !total

type proved = Proved : ('a, int * int) equal array * 'a -> proved

let () =
  let show (Proved (proofs, x)) = try print_int (repeat proofs x 1) with Invalid_argument why -> print_endline why in
  List.iter show (Sys.opaque_identity [ Proved ([||], 0); Proved ([| Same; Same |], (1, 2)) ]);
  print_newline ()

(* The constructor is tested on each of two paths, and read where they meet. *)
type shape = Dot | Box of int * int
type figure = { shape : shape; depth : int }

let[@inline never] rec widths figure turns total =
  match turns with
  | [] -> total
  | turn :: rest -> (
      match (turn, figure.shape) with
      | true, (Box _ as box) | false, (Box _ as box) -> (
          match box with Box (width, _) -> widths figure rest (total + width) | Dot -> assert false)
      | true, Dot -> -1
      | false, Dot -> -2)

let () =
  let box = widths { shape = Box (1, 2); depth = 1 } [ true; false ] 0 in
  Printf.printf "%d %d\n" box (widths { shape = Dot; depth = 1 } [ true ] 0)

(* The first field of an exception or of a tag says nothing of the second. *)
exception Text of string
exception Number of float

let log = ref []
let like_a_pointer = Int64.float_of_bits 0x1001L

let rec of_exception n error =
  log := [ n ] :: !log;
  if n > 1000 then print_int (of_exception (n - 1) (Text (string_of_int n)));
  match error with Text text -> String.length text | _ -> 0

let rec of_tag n tag =
  log := [ n ] :: !log;
  if n > 1000 then print_int (of_tag (n - 1) (`Text (string_of_int n)));
  match tag with `Text text -> String.length text | `Number _ -> 0

let () =
  for i = 1 to 40 do
    print_int (of_exception i (Text (string_of_int i)) + of_exception i (Sys.opaque_identity (Number like_a_pointer)));
    print_int (of_tag i (`Text (string_of_int i)) + of_tag i (`Number (like_a_pointer *. float i)))
  done;
  print_newline ()

(* The closures of a pair are called as the elements of an array. *)
let[@inline never] call (pair : (unit -> int) * (unit -> int)) i = (Obj.magic pair : (unit -> int) array).(i) ()

let () =
  let k = Sys.opaque_identity 3 in
  let second = call ((fun () -> k), fun () -> k + 1) 1 in
  Printf.printf "%d %d\n" second (call (Obj.magic [| (fun () -> k * 7) |]) 0)

(* A function makes one form, and passes on others that it has not made. *)
type event = ..
type event += Key of string | Move of int * int * int

let moves = [| Move (1, 2, 3); Move (4, 5, 6) |]
let rec next n = if n > 100 then (print_string "."; next (n - 7)) else if n land 1 = 0 then Key (string_of_int n) else moves.(n mod 2)

let () =
  for i = 99 to 104 do
    match next i with Key key -> print_string key | Move (a, b, c) -> Printf.printf "(%d %d %d)" a b c | _ -> ()
  done;
  for i = 1 to 2 do
    match next i with Key key -> print_endline key | _ -> ()
  done

(* The witness is the result of a call, which raises if there is none. *)
let[@inline never] as_pair : type a. a witness -> (a, int * int) equal = function Pair -> Same | Int -> raise Not_found

type single = Single : 'a witness * 'a -> single

let[@inline never] fibonacci (Single (witness, x)) n =
  let rec go : type a. a witness -> a -> int -> int = fun witness x n ->
    let Same = as_pair witness in
    let a, b = x in
    if n = 0 then a + b else go witness (b, a + b) (n - 1)
  in
  go witness x n

let () = List.iter (fun x -> Printf.printf "%d\n" (try fibonacci x 5 with Not_found -> -1)) [ Single (Pair, (1, 1)); Single (Int, 4) ]
