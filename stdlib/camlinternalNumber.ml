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

(** What C's [printf] gives for a conversion, one of [aAeEfFgG], at a precision. *)
let format_float conversion precision x =
  let format = as_bytes ("%." ^ string_of_int precision ^ " ") in
  bytes_set format (bytes_length format - 1) conversion;
  let rec attempt size =
    let text = new_bytes size in
    let length = strfromd text size (as_string format) x in
    if length < size then as_string (bytes_sub text 0 length) else attempt (length + 1)
  in
  attempt 48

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

let float_of_string text =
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
