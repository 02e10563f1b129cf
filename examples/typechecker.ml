(* A Hindley-Milner type checker for a small language, in the manner of Cardelli's "Basic Polymorphic
   Typechecking" (1987): type variables are instantiated in place, and a list of the non-generic
   ones says which variables a use of a name must share rather than copy. *)

type term =
  | Name of string
  | Number of int
  | If of term * term * term
  | Fun of string * term
  | Call of term * term
  | Let of string * term * term
  | Let_rec of string * term * term

type typ = Variable of typ option ref | Operator of string * typ list

exception Ill_typed of string

let fresh () = Variable (ref None)
let int = Operator ("int", [])
let bool = Operator ("bool", [])
let list element = Operator ("list", [ element ])
let pair first second = Operator ("*", [ first; second ])
let ( @-> ) parameter result = Operator ("->", [ parameter; result ])

(* Skips the variables that have been instantiated, and shortens the chain for the next time. *)
let rec prune = function
  | Variable ({ contents = Some instance } as cell) ->
      let last = prune instance in
      cell := Some last;
      last
  | typ -> typ

(* Remembers what [make] gave for each variable. *)
let per_variable make =
  let known = ref [] in
  fun cell ->
    if not (List.mem_assq cell !known) then known := (cell, make (List.length !known)) :: !known;
    List.assq cell !known

(* A printer of types, which keeps the names of variables from one call to the next. *)
let type_printer () =
  let name = per_variable (fun count -> Printf.sprintf "'%c" (Char.chr (Char.code 'a' + count))) in
  let rec show nested typ =
    match prune typ with
    | Variable cell -> name cell
    | Operator (operator, [ left; right ]) ->
        let left = show true left in
        let text = Printf.sprintf "%s %s %s" left operator (show (operator <> "->") right) in
        if nested then "(" ^ text ^ ")" else text
    | Operator (operator, arguments) -> String.concat " " (List.map (show true) arguments @ [ operator ])
  in
  show false

let reject first relation second =
  let show = type_printer () in
  let first = show first in
  raise (Ill_typed (Printf.sprintf "%s %s %s" first relation (show second)))

let rec occurs cell typ =
  match prune typ with Variable other -> other == cell | Operator (_, arguments) -> List.exists (occurs cell) arguments

let rec unify first second =
  match (prune first, prune second) with
  | Variable a, Variable b when a == b -> ()
  | (Variable cell as variable), typ | typ, (Variable cell as variable) ->
      if occurs cell typ then reject variable "occurs in" typ else cell := Some typ
  | Operator (a, left), Operator (b, right) when a = b -> List.iter2 unify left right
  | first, second -> reject first "is not" second

(* Copies the generic variables of a type: those that occur in no non-generic type. *)
let instantiate non_generic typ =
  let copy_of = per_variable (fun _ -> fresh ()) in
  let rec copy typ =
    match prune typ with
    | Variable cell as variable -> if List.exists (occurs cell) non_generic then variable else copy_of cell
    | Operator (operator, arguments) -> Operator (operator, List.map copy arguments)
  in
  copy typ

let rec infer env non_generic = function
  | Number _ -> int
  | Name name -> (
      match List.assoc_opt name env with
      | Some typ -> instantiate non_generic typ
      | None -> raise (Ill_typed (name ^ " is unbound")))
  | If (test, yes, no) ->
      unify (infer env non_generic test) bool;
      let result = infer env non_generic yes in
      unify result (infer env non_generic no);
      result
  | Fun (name, body) ->
      let parameter = fresh () in
      parameter @-> infer ((name, parameter) :: env) (parameter :: non_generic) body
  | Call (callee, argument) ->
      let callee = infer env non_generic callee and result = fresh () in
      unify callee (infer env non_generic argument @-> result);
      result
  | Let (name, definition, body) -> infer ((name, infer env non_generic definition) :: env) non_generic body
  | Let_rec (name, definition, body) ->
      (* The name is non-generic in its own definition, and generic after it. *)
      let own = fresh () in
      let env = (name, own) :: env in
      unify own (infer env (own :: non_generic) definition);
      infer env non_generic body

let library =
  let a = fresh () and b = fresh () in
  [ ("true", bool); ("succ", int @-> int); ("pair", a @-> b @-> pair a b); ("nil", list a);
    ("cons", a @-> list a @-> list a); ("head", list a @-> a); ("tail", list a @-> list a); ("null", list a @-> bool) ]

(* A parser for words that are separated by spaces. Each function returns the words that it has left. *)

let expect word = function next :: rest when next = word -> rest | _ -> failwith ("expected " ^ word)

let rec term = function
  | "fun" :: name :: "->" :: words ->
      let body, words = term words in
      (Fun (name, body), words)
  | "if" :: words ->
      let test, words = term words in
      let yes, no, words = around "else" (expect "then" words) in
      (If (test, yes, no), words)
  | "let" :: "rec" :: name :: "=" :: words ->
      let definition, body, words = around "in" words in
      (Let_rec (name, definition, body), words)
  | "let" :: name :: "=" :: words ->
      let definition, body, words = around "in" words in
      (Let (name, definition, body), words)
  | words ->
      let callee, words = atom words in
      arguments callee words

and around keyword words =
  let before, words = term words in
  let after, words = term (expect keyword words) in
  (before, after, words)

and arguments callee = function
  | ([] | (")" | "then" | "else" | "in") :: _) as words -> (callee, words)
  | words ->
      let argument, words = atom words in
      arguments (Call (callee, argument)) words

and atom = function
  | [] -> failwith "expected a term"
  | "(" :: words ->
      let inner, words = term words in
      (inner, expect ")" words)
  | word :: words -> ((match int_of_string_opt word with Some n -> Number n | None -> Name word), words)

let check source =
  let verdict =
    try ": " ^ type_printer () (infer library [] (fst (term (String.split_on_char ' ' source))))
    with Ill_typed reason -> "error: " ^ reason
  in
  Printf.printf "%s\n  %s\n" source verdict

let () =
  List.iter check
    [ "fun f -> fun g -> fun x -> f ( g x )";
      "let id = fun x -> x in pair ( id 3 ) ( id true )";
      "fun id -> pair ( id 3 ) ( id true )";
      "fun g -> let f = g in pair ( f 3 ) ( f true )";
      "fun x -> let with_x = fun y -> pair x y in pair ( with_x 3 ) ( with_x true )";
      "let rec length = fun l -> if null l then 0 else succ ( length ( tail l ) ) in length";
      "let rec map = fun f -> fun l -> if null l then nil else cons ( f ( head l ) ) ( map f ( tail l ) ) in map";
      "fun x -> x x";
      "succ zero" ]
