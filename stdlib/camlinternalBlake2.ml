(** The BLAKE2b hash function (RFC 7693), unkeyed, a block at a time. *)

let block_size = 128

let initial =
  [|
    0x6a09e667f3bcc908L; 0xbb67ae8584caa73bL; 0x3c6ef372fe94f82bL; 0xa54ff53a5f1d36f1L;
    0x510e527fade682d1L; 0x9b05688c2b3e6c1fL; 0x1f83d9abfb41bd6bL; 0x5be0cd19137e2179L;
  |]

(** The order in which each round takes the words of a block, in hexadecimal. *)
let schedule =
  [|
    "0123456789abcdef"; "ea489fd61c02b753"; "b8c052fdae367194"; "7931dcbe265a40f8"; "905724afe1bc683d";
    "2c6a0b834d75fe19"; "c51fed4a0763928b"; "db7ec13950f4862a"; "6fe9b308c2d714a5"; "a2847615fb9e3cd0";
  |]

let start digest_length =
  let state = Array.copy initial in
  state.(0) <- Int64.logxor state.(0) (Int64.of_int (0x0101_0000 lor digest_length));
  state

(** Absorbs a block, which brings the message to [total] bytes. *)
let compress state block offset total ~last =
  let open Int64 in
  let v = Array.append state initial in
  v.(12) <- logxor v.(12) (of_int total);
  if last then v.(14) <- lognot v.(14);
  let[@inline] stir x y rotation =
    let mixed = logxor v.(x) v.(y) in
    v.(x) <- logor (shift_right_logical mixed rotation) (shift_left mixed (64 - rotation))
  in
  let[@inline] half a b c d word first second =
    v.(a) <- add (add v.(a) v.(b)) word;
    stir d a first;
    v.(c) <- add v.(c) v.(d);
    stir b c second
  in
  for round = 0 to 11 do
    let order = schedule.(round mod 10) in
    let word i = Bytes.get_int64_le block (offset + (8 * CamlinternalNumber.digit_value order.[i])) in
    (* The four columns, then the four diagonals. *)
    for i = 0 to 7 do
      let lane row = (4 * row) + ((i + (row * (i / 4))) land 3) in
      let a = lane 0 and b = lane 1 and c = lane 2 and d = lane 3 in
      half a b c d (word (2 * i)) 32 24;
      half a b c d (word ((2 * i) + 1)) 16 63
    done
  done;
  Array.mapi_inplace (fun i word -> logxor word (logxor v.(i) v.(i + 8))) state

(** Absorbs the last [count] bytes, at most a block, and gives all 64 bytes of the state. *)
let finish state data offset count total =
  let block = Bytes.make block_size '\000' in
  Bytes.blit data offset block 0 count;
  compress state block 0 total ~last:true;
  Array.iteri (fun i word -> Bytes.set_int64_le block (8 * i) word) state;
  Bytes.sub_string block 0 64
