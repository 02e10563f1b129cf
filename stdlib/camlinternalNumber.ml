(** Numbers to and from text. *)

[@@@mlcc.no_stdlib]

open CamlinternalBase
open Ref

external int64_of_int : int -> int64 = "%int64_of_int"
external int64_neg : int64 -> int64 = "%int64_neg"
external int64_add : int64 -> int64 -> int64 = "%int64_add"
external int64_mul : int64 -> int64 -> int64 = "%int64_mul"
external int64_mulhi : int64 -> int64 -> int64 = "%int64_mulhi"
external int64_lsr : int64 -> int -> int64 = "%int64_lsr"
external strfromd : bytes -> int -> string -> float -> int = "%c strfromd p l p d : i"
external strdup : bytes -> int = "%c strdup p : l"
external strtod : int -> bytes -> float = "%c strtod l p : d"
external free : int -> unit = "%c free l : v"
external get_word : bytes -> int -> int64 = "%caml_bytes_get64u"
external int_of_int64 : int64 -> int = "%int64_to_int"

(* Integers are printed as negative numbers, since [min_int] has no positive counterpart. *)

(** The number of characters in an integer's decimal form, sign included. *)
let int_width n =
  let rec count n width =
    if n > -10 then width
    else if n > -100 then width + 1
    else if n > -1000 then width + 2
    else if n > -10000 then width + 3
    else count (n / 10000) (width + 4)
  in
  if n < 0 then count n 2 else count (-n) 1

(** Writes an integer so that its last digit comes just before [stop]. *)
let write_int target stop n =
  let rec digits target at n =
    let rest = n / 10 in
    bytes_set target at (unsafe_char (48 + (rest * 10) - n));
    if rest = 0 then at else digits target (at - 1) rest
  in
  let first = digits target (stop - 1) (if n < 0 then n else -n) in
  if n < 0 then bytes_set target (first - 1) '-'

let string_of_int n =
  let width = int_width n in
  let text = bytes_create width in
  write_int text width n;
  as_string text

(* C counts the precision and the length in 32 bits. *)
let format_by_c conversion precision x =
  if precision > longest_bytes then raise Out_of_memory;
  let format = as_bytes ("%." ^ string_of_int precision ^ " ") in
  bytes_set format (bytes_length format - 1) conversion;
  let rec attempt size =
    let text = new_bytes size in
    let length = strfromd text size (as_string format) x in
    if length < 0 then raise Out_of_memory;
    if length < size then as_string (bytes_sub text 0 length) else attempt (length + 1)
  in
  attempt 48

(** Exact up to 22. *)
let rec power_of_ten n = if n = 0 then 1. else 10. *. power_of_ten (n - 1)

(** [digits] with a point before its last [decimals] digits, less the zeros that end them. *)
let rec with_point digits decimals =
  if decimals = 0 then string_of_int digits
  else if digits mod 10 = 0 then with_point (digits / 10) (decimals - 1)
  else
    let size = 1 + max (int_width digits) (decimals + 1) and rest = ref digits in
    let text = bytes_create size in
    for at = size - 1 downto 0 do
      if at = size - 1 - decimals then bytes_set text at '.'
      else begin
        bytes_set text at (unsafe_char (48 + (!rest mod 10)));
        rest := !rest / 10
      end
    done;
    as_string text

(** What C's [printf] gives for a conversion, one of [aAeEfFgG], at a precision. The usual [%g] is one
    rounded product, which is on the same side of a half as the true one unless it lands on it. *)
let format_float conversion precision x =
  let size = if x < 0. then -.x else x and least = power_of_ten (max 0 (min precision 16 - 1)) in
  if conversion = 'g' && precision >= 1 && precision <= 15 && size >= 1e-4 && size < (10. *. least) -. 1. then begin
    let decimals = ref 0 and scale = ref 1. in
    while size *. !scale < least do incr decimals; scale := 10. *. !scale done;
    let whole = int_of_float (size *. !scale) in
    let excess = (size *. !scale) -. float_of_int whole in
    if excess = 0.5 then format_by_c conversion precision x
    else
      let text = with_point (if excess > 0.5 then whole + 1 else whole) !decimals in
      if x < 0. then "-" ^ text else text
  end
  else format_by_c conversion precision x

let digit_value = function
  | '0' .. '9' as c -> int_of_char c - 48
  | 'a' .. 'f' as c -> int_of_char c - 87
  | 'A' .. 'F' as c -> int_of_char c - 55
  | _ -> 16

(** Reads an integer literal of [bits] bits, or raises [Failure name]. With a prefix such as [0x] it may
    use the sign bit. *)
let parse_integer name bits text =
  let length = string_length text in
  let negative = length > 0 && string_get text 0 = '-' in
  let start = if negative || (length > 0 && string_get text 0 = '+') then 1 else 0 in
  let prefix =
    if start + 1 < length && string_get text start = '0' then
      match string_get text (start + 1) with
      | 'x' | 'X' -> 16
      | 'o' | 'O' -> 8
      | 'b' | 'B' -> 2
      | 'u' | 'U' -> 10
      | _ -> 0
    else 0
  in
  let base = if prefix = 0 then 10 else prefix and start = if prefix = 0 then start else start + 2 in
  if start >= length || string_get text start = '_' then failwith name;
  let value = ref 0L in
  for i = start to length - 1 do
    let c = string_get text i in
    if c <> '_' then begin
      let digit = digit_value c and radix = int64_of_int base in
      if digit >= base || int64_mulhi !value radix <> 0L then failwith name;
      let scaled = int64_mul !value radix in
      value := int64_add scaled (int64_of_int digit);
      if scaled < 0L && !value >= 0L then failwith name
    end
  done;
  let fits =
    if prefix <> 0 then bits = 64 || int64_lsr !value bits = 0L
    else !value = 0L || int64_lsr (if negative then int64_add !value (-1L) else !value) (bits - 1) = 0L
  in
  if not fits then failwith name;
  if negative then int64_neg !value else !value

let int_of_string text = int_of_int64 (parse_integer "int_of_string" 63 text)

let parse_by_c text =
  let digits = bytes_create (string_length text + 1) and length = ref 0 in
  for i = 0 to string_length text - 1 do
    if string_get text i <> '_' then begin
      bytes_set digits !length (string_get text i);
      incr length
    end
  done;
  bytes_set digits !length '\000';
  (* [strtod] says where it stopped by an address, so it reads a copy that the collector cannot move. *)
  let start = strdup digits and stop = bytes_create 8 in
  if start = 0 then raise Out_of_memory;
  let value = strtod start stop in
  free start;
  if !length = 0 || int_of_int64 (get_word stop 0) - start <> !length then failwith "float_of_string";
  value

(* Up to 15 digits with a point are the quotient of two exact floats, which one division rounds correctly. *)
let float_of_string text =
  let length = string_length text in
  let start = if length > 0 && string_get text 0 = '-' then 1 else 0 in
  let rec scan i digits point =
    if i = length then
      let size = float_of_int digits /. power_of_ten (if point < 0 then 0 else length - 1 - point) in
      if start = 1 then -.size else size
    else
      match string_get text i with
      | '0' .. '9' as c -> scan (i + 1) ((10 * digits) + int_of_char c - 48) point
      | '.' when point < 0 && i > start -> scan (i + 1) digits i
      | _ -> parse_by_c text
  in
  if length > start && length - start <= 15 then scan start 0 (-1) else parse_by_c text
