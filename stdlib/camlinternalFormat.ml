(* Every program that prints checks this unit, so it names no large module of the library. *)

open CamlinternalFormatBasics

external length : string -> int = "%string_length"
external get : string -> int -> char = "%string_unsafe_get"
external create : int -> bytes = "%bytes_create"
external set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external fill : bytes -> int -> int -> char -> unit = "%bytes_fill"
external blit : string -> int -> bytes -> int -> int -> unit = "%string_blit"
external freeze : bytes -> string = "%bytes_to_string"
external chr : int -> char = "%identity"
external widen : int -> int64 = "%int64_of_int"
external widen32 : int32 -> int64 = "%int64_of_int32"
external widen_native : nativeint -> int64 = "%int64_of_nativeint"
external narrow : int64 -> int = "%int64_to_int"
external neg64 : int64 -> int64 = "%int64_neg"
external div64 : int64 -> int64 -> int64 = "%int64_div"
external and64 : int64 -> int64 -> int64 = "%int64_and"
external lsr64 : int64 -> int -> int64 = "%int64_lsr"
external bits_of_float : float -> int64 = "%int64_bits_of_float"

let left = 1
let zeros = 2
let plus = 4
let space = 8
let alternate = 16
let star = -2

let sub text start count =
  let result = create count in
  blit text start result 0 count;
  freeze result

let of_char c =
  let result = create 1 in
  set result 0 c;
  freeze result

(* Makes [text] [width] long with [filler], inserted at [position]. *)
let stretch text width position filler =
  if width <= length text then text
  else begin
    let result = CamlinternalBase.new_bytes width and missing = width - length text in
    blit text 0 result 0 position;
    fill result position missing filler;
    blit text position result (position + missing) (length text - position);
    freeze result
  end

(* The length of the sign or the [0x] that zeros go after. *)
let prefix_length text =
  match get text 0 with
  | '+' | '-' | ' ' -> 1
  | '0' when get text 1 = 'x' || get text 1 = 'X' -> 2
  | _ -> 0

let pad (Spec (_, _, flags, width, _)) text =
  if width <= length text then text
  else if flags land left <> 0 then stretch text width (length text) ' '
  else if flags land zeros <> 0 then stretch text width (prefix_length text) '0'
  else stretch text width 0 ' '

let sign flags negative =
  if negative then "-" else if flags land plus <> 0 then "+" else if flags land space <> 0 then " " else ""

(* Integers *)

(* Each of these writes the digits of an unsigned number leftwards from [stop], and returns where
   they start. *)
let rec decimal_digits buffer stop n =
  set buffer (stop - 1) (chr (48 + (n mod 10)));
  if n < 10 then stop - 1 else decimal_digits buffer (stop - 1) (n / 10)

let wide_decimal_digits buffer stop n =
  if lsr64 n 62 = 0L then decimal_digits buffer stop (narrow n)
  else begin
    let tens = narrow (div64 (lsr64 n 1) 5L) in
    set buffer (stop - 1) (chr (48 + narrow n - (10 * tens)));
    decimal_digits buffer (stop - 1) tens
  end

let rec binary_digits buffer stop n alphabet bits =
  set buffer (stop - 1) (get alphabet (narrow n land ((1 lsl bits) - 1)));
  let n = lsr64 n bits in
  if n = 0L then stop - 1 else binary_digits buffer (stop - 1) n alphabet bits

let rec group digits =
  let head = length digits - 3 in
  if head <= 0 then digits else group (sub digits 0 head) ^ "_" ^ sub digits head 3

(* [mask] has the bits that the number keeps when it is read as unsigned. *)
let render_integer (Spec (_, letter, flags, _, precision) as spec) mask n =
  let signed = letter = 'd' || letter = 'i' in
  let magnitude = if not signed then and64 n mask else if n < 0L then neg64 n else n in
  let buffer = create 22 in
  let start =
    match letter with
    | 'x' -> binary_digits buffer 22 magnitude "0123456789abcdef" 4
    | 'X' -> binary_digits buffer 22 magnitude "0123456789ABCDEF" 4
    | 'o' -> binary_digits buffer 22 magnitude "01234567" 3
    | _ -> wide_decimal_digits buffer 22 magnitude
  in
  let digits = sub (freeze buffer) start (22 - start) in
  let digits =
    if flags land alternate = 0 || n = 0L then digits
    else match letter with 'x' -> "0x" ^ digits | 'X' -> "0X" ^ digits | 'o' -> "0" ^ digits | _ -> group digits
  in
  let text = if signed && (n < 0L || flags land (plus + space) <> 0) then sign flags (n < 0L) ^ digits else digits in
  let prefix = prefix_length text in
  pad spec (stretch text (precision + prefix) prefix '0')

let render_int spec n = render_integer spec 0x7FFF_FFFF_FFFF_FFFFL (widen n)
let render_int64 spec n = render_integer spec (-1L) n

(* Floats *)

let general = CamlinternalNumber.format_float
let rec power_of_ten n = if n = 0 then 1 else 10 * power_of_ten (n - 1)

(* [%f] of a positive number. The one inexact step is the product, and rounding is monotonic: unless
   the product lands exactly on a half, it is on the same side of it as the true value. *)
let fixed precision x =
  if precision > 15 || not (x < 1e18) then general 'f' precision x
  else
    let whole = int_of_float x and scale = power_of_ten precision in
    let scaled = (x -. float_of_int whole) *. float_of_int scale in
    let fraction = int_of_float scaled in
    let excess = scaled -. float_of_int fraction in
    if excess = 0.5 then general 'f' precision x
    else begin
      let fraction = if excess > 0.5 then fraction + 1 else fraction in
      let whole = if fraction = scale then whole + 1 else whole in
      let buffer = create 39 in
      (* Adding [scale] keeps the leading zeros, and leaves a digit where the point goes. *)
      let point = decimal_digits buffer 39 (scale + fraction) in
      set buffer point '.';
      let start = decimal_digits buffer point whole in
      sub (freeze buffer) start ((if precision = 0 then point else 39) - start)
    end

(* [%h] of a positive finite number; a negative precision asks for as many digits as it takes. *)
let hexadecimal alphabet precision x =
  let bits = bits_of_float x in
  let biased = narrow (lsr64 bits 52) and fraction = narrow bits land ((1 lsl 52) - 1) in
  let mantissa = if biased = 0 then fraction else fraction + (1 lsl 52) in
  let exponent = if mantissa = 0 then 0 else if biased = 0 then -1022 else biased - 1023 in
  let mantissa =
    if precision < 0 || precision >= 13 then mantissa
    else
      let step = 1 lsl (52 - (4 * precision)) in
      (mantissa + (step / 2) - if mantissa land step = 0 then 1 else 0) land -step
  in
  let rec digits rest count =
    if count = precision || rest = 0 then ""
    else of_char (get alphabet (rest lsr 48)) ^ digits ((rest lsl 4) land ((1 lsl 52) - 1)) (count + 1)
  in
  let digits = digits (mantissa land ((1 lsl 52) - 1)) 0 in
  let digits = stretch digits precision (length digits) '0' in
  "0" ^ sub alphabet 16 1 ^ sub alphabet (mantissa lsr 52) 1
  ^ (if length digits = 0 then "" else "." ^ digits)
  ^ sub alphabet 17 1 ^ sign plus (exponent < 0) ^ string_of_int (abs exponent)

let rec is_integer text i = i = length text || (get text i <> '.' && get text i <> 'e' && is_integer text (i + 1))

let render_float (Spec (_, letter, flags, _, precision) as spec) x =
  let negative = bits_of_float x < 0L and x = abs_float x in
  let finite = x -. x = 0. in
  if letter = 'F' && not finite then pad spec (if x <> x then "nan" else if negative then "neg_infinity" else "infinity")
  else
    let digits =
      match letter with
      | 'f' -> fixed (if precision < 0 then 6 else precision) x
      | 'F' when flags land alternate = 0 ->
          let digits = general 'g' (if precision < 0 then 12 else precision) x in
          if is_integer digits 0 then digits ^ "." else digits
      | 'h' | 'F' ->
          if finite then hexadecimal "0123456789abcdefxp" precision x else if x = x then "infinity" else "nan"
      | 'H' -> if finite then hexadecimal "0123456789ABCDEFXP" precision x else if x = x then "INFINITY" else "NAN"
      | _ -> general letter (if precision < 0 then 6 else precision) x
    in
    pad spec (if negative || flags land (plus + space) <> 0 then sign flags negative ^ digits else digits)

(* Text *)

let quoted quote text =
  let buffer = CamlinternalBase.new_bytes ((4 * length text) + 2) and stop = ref 1 in
  set buffer 0 quote;
  for i = 0 to length text - 1 do
    let c = get text i and at = !stop in
    let escape = match c with '\n' -> 'n' | '\t' -> 't' | '\r' -> 'r' | '\b' -> 'b' | _ -> c in
    set buffer at '\\';
    if escape <> c || c = '\\' || c = quote then (set buffer (at + 1) escape; stop := at + 2)
    else if c >= ' ' && c <= '~' then (set buffer at c; stop := at + 1)
    else begin
      set buffer (decimal_digits buffer (at + 4) (1000 + int_of_char c)) '\\';
      stop := at + 4
    end
  done;
  set buffer !stop quote;
  sub (freeze buffer) 0 (!stop + 1)

let render_string (Spec (_, letter, _, _, _) as spec) text =
  if letter = '[' then invalid_arg "Printf: bad conversion %["
  else pad spec (if letter = 'S' then quoted '"' text else text)

let render_char (Spec (_, letter, _, _, _)) c = if letter = 'C' then quoted '\'' (of_char c) else of_char c
let render_format = function Spec (Of_format spelling, _, _, _, _) -> spelling | _ -> assert false

(* Arguments *)

type ('b, 'c) arguments =
  | Nothing
  | Bare_int of ('b, 'c) arguments * int
  | Bare_string of ('b, 'c) arguments * string
  | Bare_char of ('b, 'c) arguments * char
  | Call of ('b, 'c) arguments * ('b -> 'c)
  | Number of ('b, 'c) arguments * int * (spec -> int -> string)
  | Styled of ('b, 'c) arguments * (spec -> string)

let previous = function
  | Nothing -> Nothing
  | Bare_int (rest, _) | Bare_string (rest, _) | Bare_char (rest, _) -> rest
  | Call (rest, _) | Number (rest, _, _) | Styled (rest, _) -> rest

let earlier (Spec (_, _, _, width, precision)) arguments =
  let arguments = previous arguments in
  let arguments = if precision = star then previous arguments else arguments in
  if width = star then previous arguments else arguments

let last_int = function Bare_int (_, n) | Number (_, n, _) -> n | _ -> assert false

(* Replaces the stars of a conversion by the arguments that they stand for. *)
let resolve (Spec (operand, letter, flags, width, precision) as spec) arguments =
  if width <> star && precision <> star then spec
  else
    let given = if precision = star then last_int arguments else precision in
    let hexadecimal = letter = 'h' || letter = 'H' || (letter = 'F' && flags land alternate <> 0) in
    let digits = if precision = star && not hexadecimal then abs given else given in
    if width <> star then Spec (operand, letter, flags, width, digits)
    else
      let width = last_int (if precision = star then previous arguments else arguments) in
      Spec (operand, letter, (if width < 0 then flags lor left else flags), abs width, digits)

let render spec = function
  | Bare_int (_, n) -> string_of_int n
  | Bare_string (_, text) -> text
  | Bare_char (_, c) -> of_char c
  | Number (rest, n, render) -> render (resolve spec rest) n
  | Styled (rest, render) -> render (resolve spec rest)
  | Nothing | Call _ -> assert false

(* The arguments of a skipped [%(...%)] hide those of the items before it. *)
let before_skipped items = function Spec (Of_substitution _, _, _, _, _) -> Start | _ -> items
let reject_skipped () = invalid_arg "Printf: bad conversion %_"

let rec is_open = function
  | Start -> false
  | Conversion (_, Spec (Of_substitution _, _, _, _, _)) -> true
  | Text (before, _) | Directive (before, _, _) | Conversion (before, _) | Skipped (before, _) | Flush before ->
      is_open before

(* Puts [inner] in the place of the first [%(...%)]. *)
let rec substitute inner = function
  | Conversion (before, Spec (Of_substitution _, _, _, _, _)) when not (is_open before) -> append before inner
  | Start -> Start
  | Text (before, text) -> Text (substitute inner before, text)
  | Directive (before, directive, text) -> Directive (substitute inner before, directive, text)
  | Conversion (before, spec) -> Conversion (substitute inner before, spec)
  | Skipped (before, spec) -> Skipped (substitute inner before, spec)
  | Flush before -> Flush (substitute inner before)

let rec take : type a b c d e f.
    (items -> (b, c) arguments -> f) -> items -> (b, c) arguments -> (a, b, c, d, e, f) signature -> a =
 fun finish items taken signature ->
  match signature with
  | End -> finish items taken
  | Int rest -> fun n -> take finish items (Bare_int (taken, n)) rest
  | String rest -> fun text -> take finish items (Bare_string (taken, text)) rest
  | Char rest -> fun c -> take finish items (Bare_char (taken, c)) rest
  | Styled_int rest -> fun n -> take finish items (Number (taken, n, render_int)) rest
  | Styled_string rest -> fun text -> take finish items (Styled (taken, fun spec -> render_string spec text)) rest
  | Styled_char rest -> fun c -> take finish items (Styled (taken, fun spec -> render_char spec c)) rest
  | Int32 rest ->
      fun n -> take finish items (Styled (taken, fun spec -> render_integer spec 0xFFFF_FFFFL (widen32 n))) rest
  | Int64 rest -> fun n -> take finish items (Styled (taken, fun spec -> render_int64 spec n)) rest
  | Nativeint rest -> fun n -> take finish items (Styled (taken, fun spec -> render_int64 spec (widen_native n))) rest
  | Float rest -> fun x -> take finish items (Styled (taken, fun spec -> render_float spec x)) rest
  | Bool rest -> fun b -> take finish items (Styled (taken, fun spec -> pad spec (string_of_bool b))) rest
  | Printer rest -> fun print x -> take finish items (Call (taken, fun out -> print out x)) rest
  | Action rest -> fun action -> take finish items (Call (taken, action)) rest
  | Format_arg (_, rest) -> fun _ -> take finish items (Styled (taken, render_format)) rest
  | Substitution (_, _, _, rest) -> fun (Format (_, inner, _)) -> take finish (substitute inner items) taken rest
  | Reader _ | Skipped_reader _ -> invalid_arg "Printf: bad conversion %r"

let gather finish (Format (signature, items, _)) = take finish items Nothing signature
