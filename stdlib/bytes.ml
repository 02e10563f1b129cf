open CamlinternalBase

type t = bytes

external length : bytes -> int = "%bytes_length"
external get : bytes -> int -> char = "%bytes_safe_get"
external set : bytes -> int -> char -> unit = "%bytes_safe_set"
external unsafe_get : bytes -> int -> char = "%bytes_unsafe_get"
external unsafe_set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external unsafe_blit : bytes -> int -> bytes -> int -> int -> unit = "%bytes_blit"
external unsafe_blit_string : string -> int -> bytes -> int -> int -> unit = "%string_blit"
external unsafe_fill : bytes -> int -> int -> char -> unit = "%bytes_fill"
external unsafe_to_string : bytes -> string = "%bytes_to_string"
external unsafe_of_string : string -> bytes = "%bytes_of_string"

let create count = new_bytes count
let empty = as_bytes ""

let make count c =
  let b = create count in
  unsafe_fill b 0 count c;
  b

let init count f =
  let b = create count in
  for i = 0 to count - 1 do unsafe_set b i (f i) done;
  b

let copy b = bytes_sub b 0 (length b)
let of_string text = copy (as_bytes text)
let to_string b = as_string (copy b)

let sub b start count =
  if outside (length b) start count then invalid_arg "String.sub / Bytes.sub";
  bytes_sub b start count

let sub_string b start count = as_string (sub b start count)

let fill b start count c =
  if outside (length b) start count then invalid_arg "String.fill / Bytes.fill";
  unsafe_fill b start count c

let[@inline] checked_blit name source from target start count =
  if outside (length source) from count || outside (length target) start count then invalid_arg name;
  unsafe_blit source from target start count

let blit source from target start count = checked_blit "Bytes.blit" source from target start count

let blit_string source from target start count =
  checked_blit "String.blit / Bytes.blit_string" (as_bytes source) from target start count

let extend b left right =
  let add x y = if (x + y) lxor x land ((x + y) lxor y) < 0 then invalid_arg "Bytes.extend" else x + y in
  let result = make (add (add (length b) left) right) '\000' in
  let from = if left < 0 then -left else 0 and start = max left 0 in
  let count = min (length b - from) (length result - start) in
  if count > 0 then blit b from result start count;
  result

let cat a b = as_bytes (as_string a ^ as_string b)

let concat separator = function
  | [] -> empty
  | first :: others ->
      let gap = length separator in
      let rec total sum = function [] -> sum | b :: rest -> total (sum + gap + length b) rest in
      let result = create (total (length first) others) in
      let rec place at = function
        | [] -> result
        | b :: rest ->
            if gap = 1 then unsafe_set result at (unsafe_get separator 0)
            else if gap > 0 then unsafe_blit separator 0 result at gap;
            unsafe_blit b 0 result (at + gap) (length b);
            place (at + gap + length b) rest
      in
      unsafe_blit first 0 result 0 (length first);
      place (length first) others

let compare (a : t) b = compare a b
let equal (a : t) b = a = b

(* Iterators *)

let iter f b = for i = 0 to length b - 1 do f (unsafe_get b i) done
let iteri f b = for i = 0 to length b - 1 do f i (unsafe_get b i) done
let map f b = init (length b) (fun i -> f (unsafe_get b i))
let mapi f b = init (length b) (fun i -> f i (unsafe_get b i))

let fold_left f acc b =
  let acc = ref acc in
  for i = 0 to length b - 1 do acc := f !acc (unsafe_get b i) done;
  !acc

let fold_right f b acc =
  let acc = ref acc in
  for i = length b - 1 downto 0 do acc := f (unsafe_get b i) !acc done;
  !acc

let exists p b =
  let rec from i = i < length b && (p (unsafe_get b i) || from (i + 1)) in
  from 0

let for_all p b = not (exists (fun c -> not (p c)) b)
let to_seq b = Seq.init (length b) (fun i -> unsafe_get b i)
let to_seqi b = Seq.init (length b) (fun i -> (i, unsafe_get b i))

let of_seq seq =
  let buffer = CamlinternalBuffer.create 64 in
  Seq.iter (fun c -> CamlinternalBuffer.add_char buffer c) seq;
  as_bytes (CamlinternalBuffer.contents buffer)

(* Text *)

let trim b =
  let blank i = match unsafe_get b i with ' ' | '\t' | '\n' | '\r' | '\012' -> true | _ -> false in
  let start = ref 0 and stop = ref (length b) in
  while !start < !stop && blank !start do incr start done;
  while !start < !stop && blank (!stop - 1) do decr stop done;
  bytes_sub b !start (!stop - !start)

let unsafe_escape b =
  let plain c = c >= ' ' && c <= '~' && c <> '"' && c <> '\\' in
  if for_all plain b then b
  else begin
    let buffer = CamlinternalBuffer.create (length b + 16) in
    let add c =
      if plain c then CamlinternalBuffer.add_char buffer c
      else CamlinternalBuffer.add_string buffer (if c = '"' then "\\\"" else Char.escaped c)
    in
    iter add b;
    as_bytes (CamlinternalBuffer.contents buffer)
  end

let escaped b = unsafe_escape (copy b)
let uppercase_ascii b = map Char.uppercase_ascii b
let lowercase_ascii b = map Char.lowercase_ascii b

let map_first f b =
  let result = copy b in
  if length b > 0 then unsafe_set result 0 (f (unsafe_get b 0));
  result

let capitalize_ascii b = map_first Char.uppercase_ascii b
let uncapitalize_ascii b = map_first Char.lowercase_ascii b

(* Searching *)

let occurs_at part b start =
  let rec from i = i = length part || (unsafe_get b (start + i) = unsafe_get part i && from (i + 1)) in
  length part <= length b && from 0

let starts_with ~prefix b = occurs_at prefix b 0
let ends_with ~suffix b = occurs_at suffix b (length b - length suffix)

(* These four give -1 when there is no such byte. *)
let rec forward b i c = if i >= length b then -1 else if unsafe_get b i = c then i else forward b (i + 1) c
let rec backward b i c = if i < 0 || unsafe_get b i = c then i else backward b (i - 1) c
let forward_from name b i c = if i < 0 || i > length b then invalid_arg name else forward b i c
let backward_from name b i c = if i < -1 || i >= length b then invalid_arg name else backward b i c
let found i = if i < 0 then raise Not_found else i
let optional i = if i < 0 then None else Some i
let index b c = found (forward b 0 c)
let index_opt b c = optional (forward b 0 c)
let rindex b c = found (backward b (length b - 1) c)
let rindex_opt b c = optional (backward b (length b - 1) c)
let index_from b i c = found (forward_from "String.index_from / Bytes.index_from" b i c)
let index_from_opt b i c = optional (forward_from "String.index_from_opt / Bytes.index_from_opt" b i c)
let rindex_from b i c = found (backward_from "String.rindex_from / Bytes.rindex_from" b i c)
let rindex_from_opt b i c = optional (backward_from "String.rindex_from_opt / Bytes.rindex_from_opt" b i c)
let contains b c = forward b 0 c >= 0
let contains_from b i c = forward_from "String.contains_from / Bytes.contains_from" b i c >= 0

let rcontains_from b i c =
  if i < 0 || i >= length b then invalid_arg "String.rcontains_from / Bytes.rcontains_from";
  backward b i c >= 0

let split_on_char separator b =
  let rec before stop parts =
    let at = backward b (stop - 1) separator in
    let parts = bytes_sub b (at + 1) (stop - at - 1) :: parts in
    if at < 0 then parts else before at parts
  in
  before (length b) []

(* Binary integers. The machine is little-endian. *)

external get_uint8 : bytes -> int -> int = "%caml_bytes_get8"
external get_uint16_le : bytes -> int -> int = "%caml_bytes_get16"
external get_int32_le : bytes -> int -> int32 = "%caml_bytes_get32"
external get_int64_le : bytes -> int -> int64 = "%caml_bytes_get64"
external set_uint8 : bytes -> int -> int -> unit = "%caml_bytes_set8"
external set_uint16_le : bytes -> int -> int -> unit = "%caml_bytes_set16"
external set_int32_le : bytes -> int -> int32 -> unit = "%caml_bytes_set32"
external set_int64_le : bytes -> int -> int64 -> unit = "%caml_bytes_set64"
external swap16 : int -> int = "%bswap16"
external swap32 : int32 -> int32 = "%bswap_int32"
external swap64 : int64 -> int64 = "%bswap_int64"

let get_int8 b i = (get_uint8 b i lsl 55) asr 55
let get_uint16_ne b i = get_uint16_le b i
let get_uint16_be b i = swap16 (get_uint16_le b i)
let get_int16_le b i = (get_uint16_le b i lsl 47) asr 47
let get_int16_ne = get_int16_le
let get_int16_be b i = (get_uint16_be b i lsl 47) asr 47
let get_int32_ne b i = get_int32_le b i
let get_int32_be b i = swap32 (get_int32_le b i)
let get_int64_ne b i = get_int64_le b i
let get_int64_be b i = swap64 (get_int64_le b i)
let set_int8 b i n = set_uint8 b i n
let set_uint16_ne b i n = set_uint16_le b i n
let set_uint16_be b i n = set_uint16_le b i (swap16 n)
let set_int16_le = set_uint16_ne
let set_int16_ne = set_uint16_ne
let set_int16_be = set_uint16_be
let set_int32_ne b i n = set_int32_le b i n
let set_int32_be b i n = set_int32_le b i (swap32 n)
let set_int64_ne b i n = set_int64_le b i n
let set_int64_be b i n = set_int64_le b i (swap64 n)

(* Unicode. A bad sequence spans the longest prefix that could start a good one (Unicode, table 3-7). *)

let get_utf_8_uchar b i =
  let rec continue code used size low high =
    if used = size then Uchar.utf_decode size (Uchar.unsafe_of_int code)
    else
      let next = if i + used < length b then get_uint8 b (i + used) else 0 in
      if next < low || next > high then Uchar.utf_decode_invalid used
      else continue ((code lsl 6) lor (next land 0x3f)) (used + 1) size 0x80 0xbf
  in
  let lead = get_uint8 b i in
  if lead < 0x80 then Uchar.utf_decode 1 (Uchar.unsafe_of_int lead)
  else if lead < 0xc2 || lead > 0xf4 then Uchar.utf_decode_invalid 1
  else
    let size = if lead < 0xe0 then 2 else if lead < 0xf0 then 3 else 4 in
    let low = match lead with 0xe0 -> 0xa0 | 0xf0 -> 0x90 | _ -> 0x80 in
    let high = match lead with 0xed -> 0x9f | 0xf4 -> 0x8f | _ -> 0xbf in
    continue (lead land (0x7f lsr size)) 1 size low high

let set_utf_8_uchar b i u =
  let code = Uchar.to_int u and size = Uchar.utf_8_byte_length u in
  if size = 1 then (set_uint8 b i code; 1)
  else if i > length b - size then 0
  else begin
    set_uint8 b i ((0xf00 lsr size) lor (code lsr (6 * (size - 1))));
    for k = 1 to size - 1 do set_uint8 b (i + k) (0x80 lor ((code lsr (6 * (size - 1 - k))) land 0x3f)) done;
    size
  end

let get_utf_16 get_unit b i =
  ignore (get b i);
  let left = length b - i in
  if left = 1 then Uchar.utf_decode_invalid 1
  else
    let high = get_unit b i in
    if high < 0xd800 || high > 0xdfff then Uchar.utf_decode 2 (Uchar.unsafe_of_int high)
    else if high > 0xdbff then Uchar.utf_decode_invalid 2
    else if left < 4 then Uchar.utf_decode_invalid left
    else
      let low = get_unit b (i + 2) in
      if low < 0xdc00 || low > 0xdfff then Uchar.utf_decode_invalid 2
      else Uchar.utf_decode 4 (Uchar.unsafe_of_int (0x10000 + ((high land 0x3ff) lsl 10) + (low land 0x3ff)))

let set_utf_16 set_unit b i u =
  ignore (get b i);
  let code = Uchar.to_int u and size = Uchar.utf_16_byte_length u in
  if i > length b - size then 0
  else if size = 2 then (set_unit b i code; 2)
  else begin
    set_unit b i (0xd800 lor ((code - 0x10000) lsr 10));
    set_unit b (i + 2) (0xdc00 lor (code land 0x3ff));
    4
  end

let get_utf_16be_uchar b i = get_utf_16 get_uint16_be b i
let get_utf_16le_uchar b i = get_utf_16 get_uint16_ne b i
let set_utf_16be_uchar b i u = set_utf_16 set_uint16_be b i u
let set_utf_16le_uchar b i u = set_utf_16 set_uint16_ne b i u

let rec decodes decode b i =
  i = length b
  ||
  let result = decode b i in
  Uchar.utf_decode_is_valid result && decodes decode b (i + Uchar.utf_decode_length result)

let is_valid_utf_8 b = decodes get_utf_8_uchar b 0
let is_valid_utf_16be b = decodes get_utf_16be_uchar b 0
let is_valid_utf_16le b = decodes get_utf_16le_uchar b 0
