(** The regular expressions of [Str]: their syntax, and a backtracking matcher made of closures. *)

(** 256 bytes, non-zero for the members. *)
type set = string

type expression =
  | One_of of set
  | Sequence of expression list
  | Either of expression * expression
  | Star of expression
  | Plus of expression
  | Optional of expression
  | Group of int * expression
  | Reference of int
  | Line_start
  | Line_end
  | Word_boundary

let[@inline] mem set c = String.unsafe_get set (Char.code c) <> '\000'

(** The characters in the ranges, or those outside them. [fold] adds the other case of each letter. *)
let one_of ~fold ~negated ranges =
  let set = Bytes.make 256 (if negated then '\001' else '\000') and mark = if negated then '\000' else '\001' in
  let add (low, high) =
    for code = Char.code low to Char.code high do
      Bytes.set set code mark;
      match Char.unsafe_chr code with
      | ('a' .. 'z' | 'A' .. 'Z') when fold -> Bytes.set set (code lxor 32) mark
      | _ -> ()
    done
  in
  List.iter add ranges;
  One_of (Bytes.unsafe_to_string set)

let character ~fold c = one_of ~fold ~negated:false [ (c, c) ]
let literal ~fold text = Sequence (List.init (String.length text) (fun i -> character ~fold text.[i]))

(** The expression, and how many groups it has, the whole match included. *)
let parse ~fold text =
  let length = String.length text and at = ref 0 and groups = ref 1 and mentioned = ref 0 in
  let sees c = !at < length && text.[!at] = c in
  let sees_escaped c = sees '\\' && !at + 1 < length && text.[!at + 1] = c in
  let next () = incr at; text.[!at - 1] in
  let rec ranges found =
    if !at >= length then failwith "[ class not closed by ]"
    else
      match next () with
      | ']' when found <> [] -> found
      | low when sees '-' && !at + 1 < length && text.[!at + 1] <> ']' -> incr at; ranges ((low, next ()) :: found)
      | c -> ranges ((c, c) :: found)
  in
  let rec alternatives left = if sees_escaped '|' then (at := !at + 2; alternatives (Either (left, sequence []))) else left
  and sequence parts =
    if !at >= length || sees_escaped '|' || sees_escaped ')' then Sequence (List.rev parts)
    else sequence (repeated (atom ()) :: parts)
  and repeated inner =
    if sees '*' then (incr at; repeated (Star inner))
    else if sees '+' then (incr at; repeated (Plus inner))
    else if sees '?' then (incr at; repeated (Optional inner))
    else inner
  and atom () =
    match next () with
    | '.' -> one_of ~fold ~negated:true [ ('\n', '\n') ]
    | '^' -> Line_start
    | '$' -> Line_end
    | '[' ->
        let negated = sees '^' in
        if negated then incr at;
        one_of ~fold ~negated (ranges [])
    | '\\' when !at < length -> (
        match next () with
        | '(' ->
            let number = !groups in
            incr groups;
            let inner = alternatives (sequence []) in
            if not (sees_escaped ')') then failwith "\\( group not closed by \\)";
            at := !at + 2;
            Group (number, inner)
        | '1' .. '9' as digit ->
            let number = Char.code digit - 48 in
            mentioned := max !mentioned number;
            Reference number
        | 'b' -> Word_boundary
        | c -> character ~fold c)
    | c -> character ~fold c
  in
  let whole = alternatives (sequence []) in
  if !at < length then failwith "spurious \\) in regular expression";
  (whole, max !groups (!mentioned + 1))

let rec may_be_empty = function
  | One_of _ -> false
  | Sequence parts -> List.for_all may_be_empty parts
  | Either (left, right) -> may_be_empty left || may_be_empty right
  | Plus inner | Group (_, inner) -> may_be_empty inner
  | Star _ | Optional _ | Reference _ | Line_start | Line_end | Word_boundary -> true

(** Adds to [found] the characters that a match can start with, if it is not empty. *)
let rec add_starters found = function
  | One_of set ->
      for word = 0 to 31 do
        let at = 8 * word in
        Bytes.set_int64_le found at (Int64.logor (Bytes.get_int64_le found at) (String.get_int64_le set at))
      done
  | Sequence [] | Line_start | Line_end | Word_boundary -> ()
  | Sequence (first :: rest) ->
      add_starters found first;
      if may_be_empty first then add_starters found (Sequence rest)
  | Either (left, right) -> add_starters found left; add_starters found right
  | Star inner | Plus inner | Optional inner | Group (_, inner) -> add_starters found inner
  | Reference _ -> Bytes.fill found 0 256 '\001'

(** One attempt at matching. [bounds] has the start and the end of each group, or -1. *)
type attempt = { text : string; partial : bool; bounds : int array }

(** Matches from a position, and returns where the whole match ends, or [failed]. *)
type matcher = attempt -> int -> int

let failed = -1

(* The text has ended before the expression. *)
let cut_short attempt = if attempt.partial then String.length attempt.text else failed

let is_word = function
  | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' | '\192' .. '\214' | '\216' .. '\246' | '\248' .. '\255' -> true
  | _ -> false

let record slot (next : matcher) : matcher =
 fun attempt at ->
  let before = attempt.bounds.(slot) in
  attempt.bounds.(slot) <- at;
  let result = next attempt at in
  if result = failed then attempt.bounds.(slot) <- before;
  result

let either (first : matcher) (second : matcher) : matcher =
 fun attempt at ->
  let result = first attempt at in
  if result <> failed then result else second attempt at

let run_of set ~least (next : matcher) : matcher =
  let rec give_back attempt shortest stop =
    if stop < shortest then failed
    else
      let result = next attempt stop in
      if result <> failed then result else give_back attempt shortest (stop - 1)
  in
  fun attempt at ->
    let text = attempt.text and stop = ref at in
    while !stop < String.length text && mem set (String.unsafe_get text !stop) do incr stop done;
    if at + least > String.length text then cut_short attempt else give_back attempt (at + least) !stop

let same_as_group number (next : matcher) : matcher =
  let rec compare attempt from stop at =
    if from >= stop then next attempt at
    else if at = String.length attempt.text then cut_short attempt
    else if attempt.text.[from] = attempt.text.[at] then compare attempt (from + 1) stop (at + 1)
    else failed
  in
  fun ({ bounds; _ } as attempt) at ->
    if bounds.(2 * number) < 0 || bounds.((2 * number) + 1) < 0 then failed
    else compare attempt bounds.(2 * number) bounds.((2 * number) + 1) at

let rec compile expression (next : matcher) : matcher =
  match expression with
  | One_of set ->
      fun attempt at ->
        if at >= String.length attempt.text then cut_short attempt
        else if mem set (String.unsafe_get attempt.text at) then next attempt (at + 1)
        else failed
  | Sequence parts -> List.fold_right compile parts next
  | Either (left, right) -> either (compile left next) (compile right next)
  | Optional inner -> either (compile inner next) next
  | Star (One_of set) -> run_of set ~least:0 next
  | Plus (One_of set) -> run_of set ~least:1 next
  | Star inner -> repeat inner ~at_least_once:false next
  | Plus inner -> repeat inner ~at_least_once:true next
  | Group (number, inner) -> record (2 * number) (compile inner (record ((2 * number) + 1) next))
  | Reference number -> same_as_group number next
  | Line_start -> fun attempt at -> if at = 0 || attempt.text.[at - 1] = '\n' then next attempt at else failed
  | Line_end ->
      fun attempt at -> if at = String.length attempt.text || attempt.text.[at] = '\n' then next attempt at else failed
  | Word_boundary ->
      fun ({ text; _ } as attempt) at ->
        if text = "" then cut_short attempt
        else if (at > 0 && is_word text.[at - 1]) <> (at < String.length text && is_word text.[at]) then next attempt at
        else failed

(* A round that consumes nothing fails, unless it is the one that [+] demands. *)
and repeat inner ~at_least_once next =
  let body = ref next and round_start = ref failed in
  let round start attempt at =
    let outer = !round_start in
    round_start := start;
    let result = !body attempt at in
    round_start := outer;
    result
  in
  let loop = either (fun attempt at -> round at attempt at) next in
  body := compile inner (fun attempt at -> if at = !round_start then failed else loop attempt at);
  if at_least_once then fun attempt at -> round failed attempt at else loop

type t = { matcher : matcher; groups : int; starters : set  (** No match starts at another character. *) }

let make (expression, groups) =
  let starters = Bytes.make 256 (if may_be_empty expression then '\001' else '\000') in
  add_starters starters expression;
  { matcher = compile expression (fun _ at -> at); groups; starters = Bytes.unsafe_to_string starters }

(** The bounds of the groups of the first match, trying from [start] to [last] by [step]; or [[||]]. *)
let search regexp text ~partial ~start ~last ~step =
  let attempt = { text; partial; bounds = Array.make (2 * regexp.groups) (-1) } in
  let rec from at =
    let hopeless = at < String.length text && not (mem regexp.starters (String.unsafe_get text at)) in
    let stop = if hopeless then failed else regexp.matcher attempt at in
    if stop <> failed then begin
      attempt.bounds.(0) <- at;
      attempt.bounds.(1) <- stop;
      attempt.bounds
    end
    else if at = last then [||]
    else from (at + step)
  in
  from start
