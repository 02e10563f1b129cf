module Channel = CamlinternalChannel

type t = in_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

external internal : t -> Channel.t = "%identity"
external c_isatty : int -> int = "%c isatty i : i"

let open_bin = open_in_bin
let open_text = open_in
let open_gen = open_in_gen
let close = close_in
let close_noerr = close_in_noerr
let using channel f = Fun.protect ~finally:(fun () -> close_noerr channel) (fun () -> f channel)
let with_open_bin path f = using (open_bin path) f
let with_open_text = with_open_bin
let with_open_gen flags permissions path f = using (open_gen flags permissions path) f
let seek = LargeFile.seek_in
let pos = LargeFile.pos_in
let length = LargeFile.in_channel_length
let set_binary_mode = set_binary_mode_in
let is_binary_mode _ = true
let isatty channel = c_isatty (internal channel).fd = 1
let stdin = stdin
let input = input
let optional read channel = if Channel.has_input (internal channel) then Some (read channel) else None
let input_char channel = optional input_char channel
let input_byte channel = optional input_byte channel
let input_line channel = optional input_line channel
let really_input channel data start count = try Some (really_input channel data start count) with End_of_file -> None
let really_input_string channel count = try Some (really_input_string channel count) with End_of_file -> None
let rec input_lines channel = match input_line channel with None -> [] | Some line -> line :: input_lines channel

let rec fold_lines f acc channel =
  match input_line channel with None -> acc | Some line -> fold_lines f (f acc line) channel

let input_all channel =
  let source = internal channel in
  let rec gather pieces total =
    if Channel.has_input source then begin
      let count = source.limit - source.next in
      let piece = CamlinternalBase.bytes_sub source.buffer source.next count in
      source.next <- source.limit;
      gather (piece :: pieces) (total + count)
    end
    else Channel.join_reversed pieces total
  in
  gather [] 0

let element : type a. (a, Bigarray.int8_unsigned_elt) Bigarray.kind -> char -> a =
 fun kind c -> match kind with Char -> c | Int8_unsigned -> int_of_char c

let input_bigarray channel target start count =
  if CamlinternalBase.outside (Bigarray.Array1.dim target) start count then invalid_arg "input_bigarray";
  let source = internal channel in
  let got = if count > 0 && Channel.has_input source then min count (source.limit - source.next) else 0 in
  for i = start to start + got - 1 do
    Bigarray.Array1.(set target i (element (kind target) (Stdlib.input_char channel)))
  done;
  got

let rec really_input_bigarray channel target start count =
  if CamlinternalBase.outside (Bigarray.Array1.dim target) start count then invalid_arg "really_input_bigarray";
  if count = 0 then Some ()
  else
    match input_bigarray channel target start count with
    | 0 -> None
    | got -> really_input_bigarray channel target (start + got) (count - got)
