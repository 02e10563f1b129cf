(** The MD5 message digest (RFC 1321), a block at a time. *)

open CamlinternalBase

external get32 : bytes -> int -> int32 = "%caml_bytes_get32u"
external set32 : bytes -> int -> int32 -> unit = "%caml_bytes_set32u"
external set64 : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"
external fill : bytes -> int -> int -> char -> unit = "%bytes_fill"
external at : int array -> int -> int = "%array_unsafe_get"
external int32_of_int : int -> int32 = "%int32_of_int"
external int64_of_int : int -> int64 = "%int64_of_int"

let block_size = 64

(** The whole part of [2^32 * abs (sin i)], for [i] from 1. *)
let sines =
  [|
    0xd76aa478; 0xe8c7b756; 0x242070db; 0xc1bdceee; 0xf57c0faf; 0x4787c62a; 0xa8304613; 0xfd469501;
    0x698098d8; 0x8b44f7af; 0xffff5bb1; 0x895cd7be; 0x6b901122; 0xfd987193; 0xa679438e; 0x49b40821;
    0xf61e2562; 0xc040b340; 0x265e5a51; 0xe9b6c7aa; 0xd62f105d; 0x02441453; 0xd8a1e681; 0xe7d3fbc8;
    0x21e1cde6; 0xc33707d6; 0xf4d50d87; 0x455a14ed; 0xa9e3e905; 0xfcefa3f8; 0x676f02d9; 0x8d2a4c8a;
    0xfffa3942; 0x8771f681; 0x6d9d6122; 0xfde5380c; 0xa4beea44; 0x4bdecfa9; 0xf6bb4b60; 0xbebfbc70;
    0x289b7ec6; 0xeaa127fa; 0xd4ef3085; 0x04881d05; 0xd9d4d039; 0xe6db99e5; 0x1fa27cf8; 0xc4ac5665;
    0xf4292244; 0x432aff97; 0xab9423a7; 0xfc93a039; 0x655b59c3; 0x8f0ccc92; 0xffeff47d; 0x85845dd1;
    0x6fa87e4f; 0xfe2ce6e0; 0xa3014314; 0x4e0811a1; 0xf7537e82; 0xbd3af235; 0x2ad7d2bb; 0xeb86d391;
  |]

(** The state is its four words, as the digest lays them out. *)
let start () = bytes_sub (as_bytes "\x01\x23\x45\x67\x89\xab\xcd\xef\xfe\xdc\xba\x98\x76\x54\x32\x10") 0 16

(* Only the low 32 bits of each integer matter. *)
let absorb state block offset =
  let word data i = int_of_int32 (get32 data i) in
  let a = ref (word state 0) and b = ref (word state 4) and c = ref (word state 8) and d = ref (word state 12) in
  let[@inline] round first mix order r0 r1 r2 r3 =
    let[@inline] step w x y z i rotation =
      let sum = (w + at sines i + word block (offset + (4 * (order i land 15))) + mix x y z) land 0xffff_ffff in
      x + ((sum lsl rotation) lor (sum lsr (32 - rotation)))
    in
    for group = 0 to 3 do
      let i = first + (4 * group) in
      a := step !a !b !c !d i r0;
      d := step !d !a !b !c (i + 1) r1;
      c := step !c !d !a !b (i + 2) r2;
      b := step !b !c !d !a (i + 3) r3
    done
  in
  round 0 (fun x y z -> z lxor (x land (y lxor z))) (fun i -> i) 7 12 17 22;
  round 16 (fun x y z -> y lxor (z land (x lxor y))) (fun i -> (5 * i) + 1) 5 9 14 20;
  round 32 (fun x y z -> x lxor y lxor z) (fun i -> (3 * i) + 5) 4 11 16 23;
  round 48 (fun x y z -> y lxor (x lor lnot z)) (fun i -> 7 * i) 6 10 15 21;
  let add i n = set32 state i (int32_of_int (word state i + n)) in
  add 0 !a; add 4 !b; add 8 !c; add 12 !d

(** Absorbs the last [count] bytes, at most a block, of a message of [total] bytes. *)
let finish state data offset count total =
  let size = if count < block_size - 8 then block_size else 2 * block_size in
  let tail = bytes_create size in
  bytes_blit data offset tail 0 count;
  fill tail count (size - count) '\000';
  bytes_set tail count '\x80';
  set64 tail (size - 8) (int64_of_int (8 * total));
  absorb state tail 0;
  if size > block_size then absorb state tail block_size;
  as_string state

let digest data offset count =
  let state = start () and blocks = count / block_size in
  for i = 0 to blocks - 1 do absorb state data (offset + (i * block_size)) done;
  finish state data (offset + (blocks * block_size)) (count mod block_size) count
