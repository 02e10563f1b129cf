(* The tables are those of Berkeley yacc. All parsers share one stack: one that is called from an
   action or a lexer works above its caller's part. *)

type parser_env = {
  mutable states : int array;
  mutable values : Obj.t array;
  mutable starts : Lexing.position array;
  mutable ends : Lexing.position array;
  mutable top : int;
  mutable rule_end : int;  (** Where the last item of the rule being reduced is. *)
  mutable rule_length : int;
}

type parse_tables = {
  actions : (parser_env -> Obj.t) array;
  transl_const : int array;
  transl_block : int array;
  lhs : string;
  len : string;
  defred : string;
  dgoto : string;
  sindex : string;
  rindex : string;
  gindex : string;
  tablesize : int;
  table : string;
  check : string;
  error_function : string -> unit;
  names_const : string;
  names_block : string;
}

exception YYexit of Obj.t
exception Parse_error

(* The state of one call of [yyparse]. *)
type run = {
  tables : parse_tables;
  lexer : Lexing.lexbuf -> Obj.t;
  lexbuf : Lexing.lexbuf;
  bottom : int;
  mutable token : int;  (** Negative once it has been shifted. *)
  mutable token_value : Obj.t;
  mutable token_start : Lexing.position;
  mutable token_end : Lexing.position;
  mutable quiet_shifts : int;  (** How many tokens must be shifted before an error is reported again. *)
}

let no_value = Obj.repr ()
let error_token = 256

let stack =
  { states = Array.make 100 0; values = Array.make 100 no_value; starts = Array.make 100 Lexing.dummy_pos;
    ends = Array.make 100 Lexing.dummy_pos; top = 0; rule_end = 0; rule_length = 0 }

let move_top top =
  stack.top <- top;
  if top >= Array.length stack.states then begin
    let doubled array filler = Array.append array (Array.make (Array.length array) filler) in
    stack.states <- doubled stack.states 0;
    stack.values <- doubled stack.values no_value;
    stack.starts <- doubled stack.starts Lexing.dummy_pos;
    stack.ends <- doubled stack.ends Lexing.dummy_pos
  end

let tracing = ref false

let set_trace on =
  let before = !tracing in
  tracing := on;
  before

let trace_state state event = prerr_endline ("State " ^ string_of_int state ^ ": " ^ event)

let describe tables token =
  let name names index = List.nth (String.split_on_char '\000' names) index in
  if Obj.is_int token then name tables.names_const (Obj.obj token)
  else
    let value = Obj.field token 0 in
    let shown =
      if Obj.is_int value then string_of_int (Obj.obj value)
      else if Obj.tag value = Obj.string_tag then Obj.obj value
      else "_"
    in
    name tables.names_block (Obj.tag token) ^ "(" ^ shown ^ ")"

external get_16 : string -> int -> int = "%caml_string_get16"

let[@inline] entry table i = (get_16 table (2 * i) lxor 0x8000) - 0x8000

(* The entry for [column] in a row of the packed table, or -1. *)
let[@inline] lookup tables rows row column =
  let base = entry rows row in
  let slot = base + column in
  if base <> 0 && slot >= 0 && slot <= tables.tablesize && entry tables.check slot = column then entry tables.table slot
  else -1

let number tables token =
  if Obj.is_int token then tables.transl_const.(Obj.obj token) else tables.transl_block.(Obj.tag token)

let read_token run state =
  let token = run.lexer run.lexbuf in
  run.token <- number run.tables token;
  run.token_value <- (if Obj.is_int token then no_value else Obj.field token 0);
  run.token_start <- run.lexbuf.lex_start_p;
  run.token_end <- run.lexbuf.lex_curr_p;
  if !tracing then trace_state state ("read token " ^ describe run.tables token)

(* These return only by an exception: the action of an entry point raises [YYexit]. *)
let rec parse run state =
  let tables = run.tables in
  let rule = entry tables.defred state in
  if rule <> 0 then reduce run state rule
  else begin
    if run.token < 0 then read_token run state;
    let next = lookup tables tables.sindex state run.token in
    if next >= 0 then begin
      run.token <- -1;
      if run.quiet_shifts > 0 then run.quiet_shifts <- run.quiet_shifts - 1;
      shift run state next
    end
    else
      let rule = lookup tables tables.rindex state run.token in
      if rule >= 0 then reduce run state rule
      else begin
        if run.quiet_shifts = 0 then tables.error_function "syntax error";
        recover run state
      end
  end

and shift run state next =
  if !tracing then trace_state state ("shift to state " ^ string_of_int next);
  let top = stack.top + 1 in
  move_top top;
  stack.states.(top) <- next;
  stack.values.(top) <- run.token_value;
  stack.starts.(top) <- run.token_start;
  stack.ends.(top) <- run.token_end;
  parse run next

and reduce run state rule =
  if !tracing then trace_state state ("reduce by rule " ^ string_of_int rule);
  let tables = run.tables and last = stack.top in
  let length = entry tables.len rule and symbol = entry tables.lhs rule in
  let top = last - length + 1 in
  let next = lookup tables tables.gindex symbol stack.states.(top - 1) in
  let next = if next >= 0 then next else entry tables.dgoto symbol in
  stack.rule_end <- last;
  stack.rule_length <- length;
  move_top top;
  match tables.actions.(rule) stack with
  | exception Parse_error -> recover run next
  | value ->
      stack.states.(top) <- next;
      stack.values.(top) <- value;
      stack.ends.(top) <- stack.ends.(last);
      if length = 0 then stack.starts.(top) <- stack.ends.(last);
      parse run next

and recover run state =
  if run.quiet_shifts < 3 then begin
    run.quiet_shifts <- 3;
    unwind run state
  end
  else if run.token = 0 then raise Parse_error
  else begin
    if !tracing then prerr_endline "Discarding last token read";
    run.token <- -1;
    parse run state
  end

(* Pops states until one can shift the [error] token. *)
and unwind run state =
  let exposed = stack.states.(stack.top) in
  let next = lookup run.tables run.tables.sindex exposed error_token in
  if !tracing then prerr_endline ((if next >= 0 then "Recovering in state " else "Discarding state ") ^ string_of_int exposed);
  if next >= 0 then shift run state next
  else if stack.top > run.bottom then begin
    stack.top <- stack.top - 1;
    unwind run state
  end
  else begin
    if !tracing then prerr_endline "No more states to discard";
    raise Parse_error
  end

let last_failure = ref None

let yyparse tables start lexer (lexbuf : Lexing.lexbuf) =
  let { top; rule_end; rule_length; _ } = stack in
  let run =
    { tables; lexer = (fun lexbuf -> Obj.repr (lexer lexbuf)); lexbuf; bottom = top + 1; token = start;
      token_value = no_value; token_start = lexbuf.lex_curr_p; token_end = lexbuf.lex_curr_p; quiet_shifts = 0 }
  in
  let outcome = try parse run 0 with stop -> stop in
  stack.top <- top;
  stack.rule_end <- rule_end;
  stack.rule_length <- rule_length;
  match outcome with
  | YYexit result -> Obj.obj result
  | failure ->
      last_failure := Some (tables, run.token);
      raise failure

let is_current_lookahead token =
  match !last_failure with Some (tables, stopped_at) -> number tables (Obj.repr token) = stopped_at | None -> false

let peek_val stack back = Obj.obj stack.values.(stack.rule_end - back)
let rhs_start_pos item = stack.starts.(stack.rule_end - stack.rule_length + item)
let rhs_end_pos item = stack.ends.(stack.rule_end - stack.rule_length + item)
let symbol_end_pos () = stack.ends.(stack.rule_end)

let symbol_start_pos () =
  let rec first_nonempty item =
    if item > stack.rule_length then symbol_end_pos ()
    else if rhs_start_pos item <> rhs_end_pos item then rhs_start_pos item
    else first_nonempty (item + 1)
  in
  first_nonempty 1

let symbol_start () = (symbol_start_pos ()).pos_cnum
let symbol_end () = (symbol_end_pos ()).pos_cnum
let rhs_start item = (rhs_start_pos item).pos_cnum
let rhs_end item = (rhs_end_pos item).pos_cnum
let clear_parser () = Array.fill stack.values 0 (Array.length stack.values) no_value
let parse_error (_ : string) = ()
