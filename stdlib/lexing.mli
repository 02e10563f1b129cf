(** The buffers and automata that lexers from [ocamllex] run on. *)

type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position;
}

type lex_tables = {
  lex_base : string;
  lex_backtrk : string;
  lex_default : string;
  lex_trans : string;
  lex_check : string;
  lex_base_code : string;
  lex_backtrk_code : string;
  lex_default_code : string;
  lex_trans_code : string;
  lex_check_code : string;
  lex_code : string;
}

val dummy_pos : position
(** A position that is in no file. *)

val from_channel : ?with_positions:bool -> in_channel -> lexbuf
(** A buffer that reads a channel. *)

val from_string : ?with_positions:bool -> string -> lexbuf
(** A buffer that reads a string. *)

val from_function : ?with_positions:bool -> (bytes -> int -> int) -> lexbuf
(** A buffer that asks a function for up to so many bytes, until it gives none. *)

val set_position : lexbuf -> position -> unit
(** Sets the current position, but not its file name. *)

val set_filename : lexbuf -> string -> unit
(** Sets the file name of the current position. *)

val with_positions : lexbuf -> bool
(** Whether the buffer tracks positions. *)

val lexeme : lexbuf -> string
(** The text just matched. *)

val lexeme_char : lexbuf -> int -> char
(** A character of the text just matched. *)

val lexeme_start : lexbuf -> int
(** The offset in the input where the match starts. *)

val lexeme_end : lexbuf -> int
(** The offset in the input just after the match. *)

val lexeme_start_p : lexbuf -> position
(** The position where the match starts. *)

val lexeme_end_p : lexbuf -> position
(** The position just after the match. *)

val new_line : lexbuf -> unit
(** Records that a line starts at the current position. *)

val flush_input : lexbuf -> unit
(** Drops the buffered input and goes back to position zero. *)

(** {1 For generated code} *)

val sub_lexeme : lexbuf -> int -> int -> string
(** The text between two offsets of the buffer. *)

val sub_lexeme_opt : lexbuf -> int -> int -> string option
(** The same, or [None] if the first offset is negative. *)

val sub_lexeme_char : lexbuf -> int -> char
(** The character at an offset of the buffer. *)

val sub_lexeme_char_opt : lexbuf -> int -> char option
(** The same, or [None] if the offset is negative. *)

val engine : lex_tables -> int -> lexbuf -> int
(** Runs an automaton from a state, and returns the action of the longest match. *)

val new_engine : lex_tables -> int -> lexbuf -> int
(** The same for an automaton that records where its [as] bindings are. *)
