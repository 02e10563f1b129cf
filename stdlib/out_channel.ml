module Channel = CamlinternalChannel

type t = out_channel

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

let open_bin = open_out_bin
let open_text = open_out
let open_gen = open_out_gen
let close = close_out
let close_noerr = close_out_noerr
let using channel f = Fun.protect ~finally:(fun () -> close_noerr channel) (fun () -> f channel)
let with_open_bin path f = using (open_bin path) f
let with_open_text = with_open_bin
let with_open_gen flags permissions path f = using (open_gen flags permissions path) f
let seek = LargeFile.seek_out
let pos = LargeFile.pos_out
let length = LargeFile.out_channel_length
let set_binary_mode = set_binary_mode_out
let is_binary_mode _ = true
let isatty channel = c_isatty (internal channel).fd = 1
let stdout = stdout
let stderr = stderr
let output_char = output_char
let output_byte = output_byte
let output_string = output_string
let output_bytes = output_bytes
let output = output
let output_substring = output_substring
let flush = flush
let flush_all = flush_all
let is_buffered channel = (internal channel).limit > 0 || (internal channel).fd < 0

let set_buffered channel buffered =
  let target = internal channel in
  if target.fd >= 0 then target.limit <- (if buffered then Channel.capacity else 0);
  if not buffered then flush channel

let code : type a. (a, Bigarray.int8_unsigned_elt) Bigarray.kind -> a -> int =
 fun kind element -> match kind with Char -> int_of_char element | Int8_unsigned -> element

let output_bigarray channel source start count =
  if CamlinternalBase.outside (Bigarray.Array1.dim source) start count then invalid_arg "output_bigarray";
  for i = start to start + count - 1 do output_byte channel Bigarray.Array1.(code (kind source) (get source i)) done
