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

let dummy_pos = { pos_fname = ""; pos_lnum = 0; pos_bol = 0; pos_cnum = -1 }
let first_pos = { pos_fname = ""; pos_lnum = 1; pos_bol = 0; pos_cnum = 0 }

let create ~with_positions refill_buff lex_buffer lex_buffer_len lex_eof_reached =
  let position = if with_positions then first_pos else dummy_pos in
  { refill_buff; lex_buffer; lex_buffer_len; lex_abs_pos = 0; lex_start_pos = 0; lex_curr_pos = 0; lex_last_pos = 0;
    lex_last_action = 0; lex_eof_reached; lex_mem = [||]; lex_start_p = position; lex_curr_p = position }

(* Drops what comes before the current token, and grows the buffer if [count] bytes still do not fit. *)
let make_room lexbuf count =
  let shift = lexbuf.lex_start_pos and old = lexbuf.lex_buffer in
  let kept = lexbuf.lex_buffer_len - shift in
  if kept + count > Bytes.length old then lexbuf.lex_buffer <- Bytes.create (2 * Bytes.length old);
  Bytes.blit old shift lexbuf.lex_buffer 0 kept;
  lexbuf.lex_buffer_len <- kept;
  lexbuf.lex_abs_pos <- lexbuf.lex_abs_pos + shift;
  lexbuf.lex_start_pos <- 0;
  lexbuf.lex_curr_pos <- lexbuf.lex_curr_pos - shift;
  lexbuf.lex_last_pos <- lexbuf.lex_last_pos - shift;
  for i = 0 to Array.length lexbuf.lex_mem - 1 do
    if lexbuf.lex_mem.(i) >= 0 then lexbuf.lex_mem.(i) <- lexbuf.lex_mem.(i) - shift
  done

let from_function ?(with_positions = true) read =
  let block = Bytes.create 512 in
  let refill lexbuf =
    let count = read block (Bytes.length block) in
    if count <= 0 then lexbuf.lex_eof_reached <- true
    else begin
      if lexbuf.lex_buffer_len + count > Bytes.length lexbuf.lex_buffer then make_room lexbuf count;
      Bytes.blit block 0 lexbuf.lex_buffer lexbuf.lex_buffer_len count;
      lexbuf.lex_buffer_len <- lexbuf.lex_buffer_len + count
    end
  in
  create ~with_positions refill (Bytes.create 1024) 0 false

let from_channel ?with_positions channel = from_function ?with_positions (fun block count -> input channel block 0 count)

let from_string ?(with_positions = true) text =
  create ~with_positions (fun lexbuf -> lexbuf.lex_eof_reached <- true) (Bytes.of_string text) (String.length text) true

let with_positions lexbuf = lexbuf.lex_curr_p != dummy_pos
let set_filename lexbuf pos_fname = lexbuf.lex_curr_p <- { lexbuf.lex_curr_p with pos_fname }

let set_position lexbuf position =
  lexbuf.lex_curr_p <- { position with pos_fname = lexbuf.lex_curr_p.pos_fname };
  lexbuf.lex_abs_pos <- position.pos_cnum

let sub_lexeme lexbuf start stop = Bytes.sub_string lexbuf.lex_buffer start (stop - start)
let sub_lexeme_opt lexbuf start stop = if start < 0 then None else Some (sub_lexeme lexbuf start stop)
let sub_lexeme_char lexbuf i = Bytes.get lexbuf.lex_buffer i
let sub_lexeme_char_opt lexbuf i = if i < 0 then None else Some (sub_lexeme_char lexbuf i)
let lexeme lexbuf = sub_lexeme lexbuf lexbuf.lex_start_pos lexbuf.lex_curr_pos
let lexeme_char lexbuf i = sub_lexeme_char lexbuf (lexbuf.lex_start_pos + i)
let lexeme_start_p lexbuf = lexbuf.lex_start_p
let lexeme_end_p lexbuf = lexbuf.lex_curr_p
let lexeme_start lexbuf = lexbuf.lex_start_p.pos_cnum
let lexeme_end lexbuf = lexbuf.lex_curr_p.pos_cnum

let new_line lexbuf =
  let here = lexbuf.lex_curr_p in
  if with_positions lexbuf then lexbuf.lex_curr_p <- { here with pos_lnum = here.pos_lnum + 1; pos_bol = here.pos_cnum }

let flush_input lexbuf =
  lexbuf.lex_curr_pos <- 0;
  lexbuf.lex_abs_pos <- 0;
  lexbuf.lex_buffer_len <- 0;
  if with_positions lexbuf then lexbuf.lex_curr_p <- { first_pos with pos_fname = lexbuf.lex_curr_p.pos_fname }

(* The automata. A table is a string of signed 16-bit entries. The rows of the transition table
   overlap: an entry belongs to a state if the check table says so. *)

external get_16 : string -> int -> int = "%caml_string_get16"

let[@inline] entry table i = (get_16 table (2 * i) lxor 0x8000) - 0x8000
let end_of_file = 256

(* Runs a list of moves between memory cells; the source 255 stands for [value]. *)
let rec run_moves code at (cells : int array) value =
  let target = Char.code code.[at] in
  if target <> 255 then begin
    let source = Char.code code.[at + 1] in
    cells.(target) <- (if source = 255 then value else cells.(source));
    run_moves code (at + 2) cells value
  end

let record_transition tables lexbuf state c =
  let slot = entry tables.lex_base_code state + c in
  let moves =
    if entry tables.lex_check_code slot = state then entry tables.lex_trans_code slot
    else entry tables.lex_default_code state
  in
  if moves > 0 then run_moves tables.lex_code moves lexbuf.lex_mem lexbuf.lex_curr_pos

let rec step records tables lexbuf state =
  let base = entry tables.lex_base state in
  if base < 0 then begin
    if records then run_moves tables.lex_code (entry tables.lex_base_code state) lexbuf.lex_mem (-1);
    -base - 1
  end
  else begin
    let action = entry tables.lex_backtrk state and at = lexbuf.lex_curr_pos in
    if action >= 0 then begin
      if records then run_moves tables.lex_code (entry tables.lex_backtrk_code state) lexbuf.lex_mem (-1);
      lexbuf.lex_last_pos <- at;
      lexbuf.lex_last_action <- action
    end;
    let exhausted = at >= lexbuf.lex_buffer_len in
    if exhausted && not lexbuf.lex_eof_reached then begin
      lexbuf.refill_buff lexbuf;
      step records tables lexbuf state
    end
    else
      let c = if exhausted then end_of_file else Char.code (Bytes.get lexbuf.lex_buffer at) in
      let next =
        if entry tables.lex_check (base + c) = state then entry tables.lex_trans (base + c)
        else entry tables.lex_default state
      in
      if next < 0 then begin
        lexbuf.lex_curr_pos <- lexbuf.lex_last_pos;
        if lexbuf.lex_last_action < 0 then failwith "lexing: empty token" else lexbuf.lex_last_action
      end
      else begin
        if exhausted then lexbuf.lex_eof_reached <- false else lexbuf.lex_curr_pos <- at + 1;
        if records then record_transition tables lexbuf state c;
        step records tables lexbuf next
      end
  end

let run records tables state lexbuf =
  lexbuf.lex_start_pos <- lexbuf.lex_curr_pos;
  lexbuf.lex_last_pos <- lexbuf.lex_curr_pos;
  lexbuf.lex_last_action <- -1;
  let action = step records tables lexbuf state in
  if with_positions lexbuf then begin
    lexbuf.lex_start_p <- lexbuf.lex_curr_p;
    lexbuf.lex_curr_p <- { lexbuf.lex_curr_p with pos_cnum = lexbuf.lex_abs_pos + lexbuf.lex_curr_pos }
  end;
  action

let engine tables state lexbuf = run false tables state lexbuf
let new_engine tables state lexbuf = run true tables state lexbuf
