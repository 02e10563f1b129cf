(** The input buffers of [Scanf], and the readers of each kind of token.

    A reader takes the most characters that it may consume, appends the token to the buffer's
    [token], and returns how many more it could have consumed. *)

type source = Channel of in_channel | File of string * in_channel | Function of (unit -> char) | Text

type t = {
  source : source;
  data : bytes;
  mutable next : int;
  mutable limit : int;
  mutable drained : bool;  (** The channel has ended, and is not read again. *)
  mutable current : int;  (** The character that was read and not yet consumed, or [nothing]. *)
  mutable chars : int;
  mutable lines : int;
  mutable tokens : int;
  token : Buffer.t;
}

exception Mismatch of string

let nothing = -1

let create source data limit =
  { source; data; next = 0; limit; drained = false; current = nothing; chars = 0; lines = 0; tokens = 0;
    token = Buffer.create 24 }

let[@inline never] refill t =
  t.next <- 0;
  t.limit <- 0;
  match t.source with
  | Text -> ()
  | Function read -> (
      match read () with
      | c -> Bytes.set t.data 0 c; t.limit <- 1
      | exception End_of_file -> ())
  | Channel _ | File _ when t.drained -> ()
  | Channel channel | File (_, channel) -> (
      t.limit <- input channel t.data 0 (Bytes.length t.data);
      t.drained <- t.limit = 0;
      match t.source with File (name, _) when t.drained && name <> "-" -> close_in channel | _ -> ())

let[@inline] fetch t =
  if t.next = t.limit then refill t;
  if t.next < t.limit then begin
    let c = Bytes.unsafe_get t.data t.next in
    t.next <- t.next + 1;
    t.current <- Char.code c;
    t.chars <- t.chars + 1;
    if c = '\n' then t.lines <- t.lines + 1
  end

let[@inline] at_end t = t.current = nothing && (fetch t; t.current = nothing)
let[@inline] current t = Char.unsafe_chr t.current
let[@inline] peek t = if at_end t then raise End_of_file else current t
let[@inline] skip t = t.current <- nothing
let consumed t = if t.current = nothing then t.chars else t.chars - 1

let take_token t =
  let token = Buffer.contents t.token in
  Buffer.clear t.token;
  t.tokens <- t.tokens + 1;
  token

let drop t width = skip t; width - 1
let store t width c = Buffer.add_char t.token c; drop t width
let keep t width = store t width (current t)

(** Whether the token may go on with a character that passes [test]. *)
let[@inline] sees t width test = width <> 0 && (not (at_end t)) && test (current t)

let fail message = raise (Mismatch message)
let show c = "'" ^ Char.escaped c ^ "'"
let too_short what = fail ("scanning of " ^ what ^ " failed: the specified length was too short for token")
let[@inline never] unexpected wanted found = fail ("looking for " ^ show wanted ^ ", found " ^ show found)
let[@inline] expect t wanted = if peek t = wanted then skip t else unexpected wanted (current t)
let is_blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false

(** Matches one character of a format's plain text. *)
let[@inline] literal t = function
  | ' ' -> while sees t 1 is_blank do skip t done
  | '\n' -> if peek t = '\r' then skip t; expect t '\n'
  | c -> expect t c

(* Integers *)

let digit_value = function
  | '0' .. '9' as c -> Char.code c - 48
  | 'a' .. 'f' as c -> Char.code c - 87
  | 'A' .. 'F' as c -> Char.code c - 55
  | _ -> 16

let rec more_digits base t width =
  if width = 0 || at_end t then width
  else if digit_value (current t) < base then more_digits base t (keep t width)
  else if current t = '_' then more_digits base t (drop t width)
  else width

let digits base t width =
  if width = 0 then too_short (if base = 10 then "decimal digits" else "digits")
  else if digit_value (peek t) < base then more_digits base t width
  else
    let kind = match base with 2 -> "valid binary" | 8 -> "valid octal" | 10 -> "decimal" | _ -> "valid hexadecimal" in
    fail ("character " ^ show (current t) ^ " is not a " ^ kind ^ " digit")

let sign t width = match peek t with '+' | '-' -> keep t width | _ -> width
let decimal t width = digits 10 t (sign t width)

let prefixed t width =
  if peek t <> '0' then digits 10 t width
  else
    let width = keep t width in
    if width = 0 || at_end t then width
    else
      match current t with
      | 'x' | 'X' -> digits 16 t (keep t width)
      | 'o' -> digits 8 t (keep t width)
      | 'b' -> digits 2 t (keep t width)
      | _ -> more_digits 10 t width

(** Reads for an integer conversion, and leaves a token that [int_of_string] understands. *)
let integer letter t width =
  match letter with
  | 'd' -> decimal t width
  | 'i' -> prefixed t (sign t width)
  | 'u' -> Buffer.add_string t.token "0u"; digits 10 t width
  | 'o' -> Buffer.add_string t.token "0o"; digits 8 t width
  | _ -> Buffer.add_string t.token "0x"; digits 16 t width

(* Floats *)

let is_point c = c = '.'
let is_e c = c = 'e' || c = 'E'
let is_p c = c = 'p' || c = 'P'
let is_x c = c = 'x' || c = 'X'
let is_digit c = '0' <= c && c <= '9'
let not_caml () = fail "no dot or exponent part found in float token"
let not_hexadecimal () = fail "not a valid float in hexadecimal notation"
let require t width otherwise = if width = 0 || at_end t then otherwise () else width

let within precision read width =
  let allowed = min width precision in
  width - allowed + read allowed

let fraction_and_exponent precision t width =
  let fraction width = if sees t width is_digit then more_digits 10 t width else width in
  let width = if sees t width is_point then within precision fraction (keep t width) else width in
  if sees t width is_e then decimal t (keep t width) else width

let float precision t width = fraction_and_exponent precision t (more_digits 10 t (sign t width))

let binary_fraction_and_exponent precision t width =
  let fraction width = if sees t width (fun c -> not (is_p c)) then within precision (digits 16 t) width else width in
  let width = if sees t width is_point then fraction (keep t width) else width in
  if sees t width is_p then decimal t (require t (keep t width) not_hexadecimal) else width

let hexadecimal_float precision t width =
  let spell word width =
    let letter width c = if sees t width (fun d -> Char.lowercase_ascii d = c) then keep t width else not_hexadecimal () in
    String.fold_left letter width word
  in
  let width = require t (sign t (require t width not_hexadecimal)) not_hexadecimal in
  match current t with
  | 'n' | 'N' -> spell "nan" width
  | 'i' | 'I' -> spell "infinity" width
  | _ ->
      let width = spell "0x" width in
      let width = if sees t width (fun c -> not (is_point c || is_p c)) then digits 16 t width else width in
      binary_fraction_and_exponent precision t width

let caml_float precision t width =
  let width = require t (sign t (require t width not_caml)) not_caml in
  let first = current t in
  if not (is_digit first) then not_caml ()
  else
    let width = require t (keep t width) not_caml in
    if first = '0' && is_x (current t) then
      let width = digits 16 t (require t (keep t width) not_caml) in
      if sees t width (fun c -> is_point c || is_p c) then binary_fraction_and_exponent precision t width else not_caml ()
    else
      let width = more_digits 10 t width in
      if sees t width (fun c -> is_point c || is_e c) then fraction_and_exponent precision t width else not_caml ()

(* Text *)

let rec word t width = if sees t width (fun c -> not (is_blank c)) then word t (keep t width) else width

let rec up_to stop t width =
  if width = 0 || at_end t then width
  else if current t = stop then drop t width
  else up_to stop t (keep t width)

(** [stop] is the code of a character that ends the token even if it is in the set. *)
let rec members set stop t width =
  let is_member c = Char.code set.[Char.code c lsr 3] land (1 lsl (Char.code c land 7)) <> 0 in
  if (not (at_end t)) && width > 0 && t.current <> stop && is_member (current t) then members set stop t (keep t width)
  else width

let boolean t _ =
  match peek t with
  | 't' -> word t 4
  | 'f' -> word t 5
  | c -> fail ("the character " ^ show c ^ " cannot start a boolean")

let inside what t width =
  if width = 0 then too_short what
  else if at_end t then fail ("scanning of " ^ what ^ " failed: premature end of file occurred before end of token")
  else current t

let escape t width =
  let illegal c = fail ("illegal escape character " ^ show c) in
  let digit base =
    skip t;
    let c = if at_end t then '\000' else current t in
    if digit_value c < base then digit_value c else illegal c
  in
  match inside "a Char" t width with
  | '\\' | '\'' | '"' -> keep t width
  | 'n' -> store t width '\n'
  | 't' -> store t width '\t'
  | 'b' -> store t width '\b'
  | 'r' -> store t width '\r'
  | '0' .. '9' as first ->
      let tens = digit 10 in
      let code = (100 * digit_value first) + (10 * tens) + digit 10 in
      if code > 255 then fail ("bad character decimal encoding \\" ^ string_of_int code)
      else store t (width - 2) (Char.chr code)
  | 'x' ->
      let high = digit 16 in
      store t (width - 2) (Char.chr ((16 * high) + digit 16))
  | c -> illegal c

let caml_char t width =
  expect t '\'';
  let width = width - 1 in
  let width = if inside "a Char" t width = '\\' then escape t (drop t width) else keep t width in
  if inside "a Char" t width = '\'' then drop t width else unexpected '\'' (current t)

let caml_string t width =
  let next width = inside "a String" t width in
  let rec body width =
    match next width with
    | '"' -> drop t width
    | '\\' -> backslash (drop t width)
    | _ -> body (keep t width)
  and backslash width =
    match next width with
    | '\n' -> indentation (drop t width)
    | '\r' ->
        let width = drop t width in
        if next width = '\n' then indentation (drop t width) else body (store t width '\r')
    | _ -> body (escape t width)
  and indentation width = if next width = ' ' then indentation (drop t width) else body width in
  expect t '"';
  body (width - 1)
