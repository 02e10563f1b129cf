(** The engine that parsers from [ocamlyacc] run on. Positions are those of the rule being reduced. *)

val symbol_start : unit -> int
(** The offset where the left-hand side starts. *)

val symbol_end : unit -> int
(** The offset just after the left-hand side. *)

val rhs_start : int -> int
(** The offset where an item of the right-hand side starts, counting items from 1. *)

val rhs_end : int -> int
(** The offset just after an item of the right-hand side. *)

val symbol_start_pos : unit -> Lexing.position
(** {!symbol_start} as a position. *)

val symbol_end_pos : unit -> Lexing.position
(** {!symbol_end} as a position. *)

val rhs_start_pos : int -> Lexing.position
(** {!rhs_start} as a position. *)

val rhs_end_pos : int -> Lexing.position
(** {!rhs_end} as a position. *)

val clear_parser : unit -> unit
(** Forgets the values on the parser's stack, so that they can be collected. *)

exception Parse_error
(** The input has a syntax error. An action may raise it to start error recovery. *)

val set_trace : bool -> bool
(** Turns the log of shifts and reductions on standard error on or off, and returns how it was. *)

(** {1 For generated code} *)

type parser_env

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
(** Ends parsing with a result. *)

val yyparse : parse_tables -> int -> (Lexing.lexbuf -> 'a) -> Lexing.lexbuf -> 'b
(** Parses from an entry point. *)

val peek_val : parser_env -> int -> 'a
(** The value of an item of the right-hand side, counting back from the last. *)

val is_current_lookahead : 'a -> bool
(** Whether the last parse to fail stopped at that kind of token. *)

val parse_error : string -> unit
(** The default error function, which does nothing. *)
