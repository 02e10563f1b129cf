open CamlinternalBase
include CamlinternalBuffer

external channel : out_channel -> CamlinternalChannel.t = "%identity"

let length buffer = buffer.length
let to_bytes buffer = bytes_sub buffer.data 0 buffer.length

let sub buffer start count =
  if outside buffer.length start count then invalid_arg "Buffer.sub";
  as_string (bytes_sub buffer.data start count)

let blit buffer from target start count =
  if outside buffer.length from count || outside (bytes_length target) start count then invalid_arg "Buffer.blit";
  bytes_blit buffer.data from target start count

let nth buffer i = if i < 0 || i >= buffer.length then invalid_arg "Buffer.nth" else bytes_get buffer.data i
let clear buffer = buffer.length <- 0
let reset buffer = clear buffer; buffer.data <- buffer.initial

let truncate buffer count =
  if count < 0 || count > buffer.length then invalid_arg "Buffer.truncate";
  buffer.length <- count

let output_buffer target buffer = CamlinternalChannel.output (channel target) buffer.data 0 buffer.length
let add_bytes buffer data = add_string buffer (as_string data)
let add_buffer buffer other = add_substring buffer (as_string other.data) 0 other.length

let add_subbytes buffer data start count =
  if outside (bytes_length data) start count then invalid_arg "Buffer.add_subbytes";
  add_substring buffer (as_string data) start count

let add_substring buffer text start count =
  if outside (string_length text) start count then invalid_arg "Buffer.add_substring";
  add_substring buffer text start count

let add_channel buffer source count =
  if count < 0 || count > max_string_length then invalid_arg "Buffer.add_channel";
  if count > bytes_length buffer.data - buffer.length then grow buffer count;
  let rec read count =
    if count > 0 then begin
      let got = input source buffer.data buffer.length count in
      if got = 0 then raise End_of_file;
      buffer.length <- buffer.length + got;
      read (count - got)
    end
  in
  read count

(** The name of the variable that starts at [start], just after a [$], and where it ends. *)
let variable_at text start =
  let size = string_length text in
  let name from stop next = Some (as_string (bytes_sub (as_bytes text) from (stop - from)), next) in
  let rec bracketed opening closing depth i =
    if i = size then None
    else if string_get text i = opening then bracketed opening closing (depth + 1) (i + 1)
    else if string_get text i <> closing then bracketed opening closing depth (i + 1)
    else if depth > 0 then bracketed opening closing (depth - 1) (i + 1)
    else name (start + 1) i (i + 1)
  in
  let rec bare i =
    match if i < size then string_get text i else ' ' with
    | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> bare (i + 1)
    | _ -> if i = start then None else name start i i
  in
  match if start < size then string_get text start else ' ' with
  | '(' -> bracketed '(' ')' 0 (start + 1)
  | '{' -> bracketed '{' '}' 0 (start + 1)
  | _ -> bare start

let add_substitute buffer value text =
  let size = string_length text in
  let rec from i =
    if i < size then
      match string_get text i with
      | '\\' when i + 1 < size && string_get text (i + 1) = '$' -> add_char buffer '$'; from (i + 2)
      | '$' -> (
          match variable_at text (i + 1) with
          | Some (name, next) -> add_string buffer (value name); from next
          | None -> add_char buffer '$'; from (i + 1))
      | c -> add_char buffer c; from (i + 1)
  in
  from 0

(* Sequences. The buffer may change while one is read. *)

let to_seqi buffer =
  let rec from i () = if i < buffer.length then Seq.Cons ((i, nth buffer i), from (i + 1)) else Seq.Nil in
  from 0

let to_seq buffer = Seq.map snd (to_seqi buffer)
let add_seq buffer seq = Seq.iter (fun c -> add_char buffer c) seq

let of_seq seq =
  let buffer = create 32 in
  add_seq buffer seq;
  buffer

(* Binary integers. The machine is little-endian. *)

external set16 : bytes -> int -> int -> unit = "%caml_bytes_set16u"
external set32 : bytes -> int -> int32 -> unit = "%caml_bytes_set32u"
external set64 : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"
external swap16 : int -> int = "%bswap16"
external swap32 : int32 -> int32 = "%bswap_int32"
external swap64 : int64 -> int64 = "%bswap_int64"

let add_uint8 buffer n = add_char buffer (unsafe_char (n land 255))
let add_int8 = add_uint8
let add_int16_le buffer n = let at = extend buffer 2 in set16 buffer.data at n
let add_int16_ne = add_int16_le
let add_int16_be buffer n = add_int16_le buffer (swap16 n)
let add_int32_le buffer n = let at = extend buffer 4 in set32 buffer.data at n
let add_int32_ne = add_int32_le
let add_int32_be buffer n = add_int32_le buffer (swap32 n)
let add_int64_le buffer n = let at = extend buffer 8 in set64 buffer.data at n
let add_int64_ne = add_int64_le
let add_int64_be buffer n = add_int64_le buffer (swap64 n)
let add_uint16_le = add_int16_le
let add_uint16_ne = add_int16_ne
let add_uint16_be = add_int16_be

(* Unicode *)

let add_utf_8_uchar buffer u =
  let code = Uchar.to_int u and size = Uchar.utf_8_byte_length u in
  add_uint8 buffer (if size = 1 then code else (0xf00 lsr size) lor (code lsr (6 * (size - 1))));
  for k = size - 2 downto 0 do add_uint8 buffer (0x80 lor ((code lsr (6 * k)) land 0x3f)) done

let add_utf_16 add_unit buffer u =
  let code = Uchar.to_int u in
  if code < 0x10000 then add_unit buffer code
  else begin
    add_unit buffer (0xd800 lor ((code - 0x10000) lsr 10));
    add_unit buffer (0xdc00 lor (code land 0x3ff))
  end

let add_utf_16le_uchar buffer u = add_utf_16 add_int16_le buffer u
let add_utf_16be_uchar buffer u = add_utf_16 add_int16_be buffer u
