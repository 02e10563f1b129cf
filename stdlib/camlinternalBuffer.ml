(** The core of [Buffer], apart so that formatted printing need not load the rest. Ranges are unchecked. *)

[@@@mlcc.no_stdlib]

open CamlinternalBase

type t = { mutable data : bytes; mutable length : int; initial : bytes }

let create size =
  let data = new_bytes (max 1 (min size max_string_length)) in
  { data; length = 0; initial = data }

let[@inline never] grow buffer extra =
  if extra > max_string_length - buffer.length then failwith "Buffer.add: cannot grow buffer";
  let data = new_bytes (max (buffer.length + extra) (min (2 * bytes_length buffer.data) longest_bytes)) in
  bytes_blit buffer.data 0 data 0 buffer.length;
  buffer.data <- data

(** Lengthens the contents by [count] bytes for the caller to write, and returns where they start. *)
let[@inline] extend buffer count =
  let start = buffer.length in
  if start + count > bytes_length buffer.data then grow buffer count;
  buffer.length <- start + count;
  start

let add_char buffer c =
  let at = extend buffer 1 in
  bytes_set buffer.data at c

let add_substring buffer text start count =
  let at = extend buffer count in
  string_blit text start buffer.data at count

let add_string buffer text = add_substring buffer text 0 (string_length text)

let add_int buffer n =
  ignore (extend buffer (CamlinternalNumber.int_width n));
  CamlinternalNumber.write_int buffer.data buffer.length n

let contents buffer = as_string (bytes_sub buffer.data 0 buffer.length)
