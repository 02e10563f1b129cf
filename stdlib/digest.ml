(* A unit's own name means its interface, so a signature is written only there. *)
module type S = Digest.S

(** A hash that absorbs whole blocks, then a last piece of at most a block. Each is given with its offset,
    and with the length of the message up to its end. *)
module Make (Hash : sig
  type state

  val hash_length : int
  val block_size : int
  val start : unit -> state
  val absorb : state -> bytes -> int -> int -> unit
  val finish : state -> bytes -> int -> int -> int -> string
end) =
struct
  open Hash

  type t = string

  let hash_length = hash_length
  let compare = String.compare
  let equal = String.equal

  (** Absorbs all but the last piece of a range, and returns how many bytes that was. *)
  let absorb_range state data offset count before =
    let blocks = max 0 (count - 1) / block_size in
    for i = 0 to blocks - 1 do
      absorb state data (offset + (i * block_size)) (before + ((i + 1) * block_size))
    done;
    blocks * block_size

  let range name data offset count =
    if CamlinternalBase.outside (Bytes.length data) offset count then invalid_arg name;
    let state = start () in
    let used = absorb_range state data offset count 0 in
    finish state data (offset + used) (count - used) count

  let subbytes data offset count = range "Digest.subbytes" data offset count
  let substring text offset count = range "Digest.substring" (Bytes.unsafe_of_string text) offset count
  let bytes data = subbytes data 0 (Bytes.length data)
  let string text = substring text 0 (String.length text)

  let channel source count =
    let state = start () and data = Bytes.create 4096 in
    (* [held] bytes at the start of [data] follow the [absorbed] ones. *)
    let rec read absorbed held =
      let room = Bytes.length data - held in
      let got = input source data held (if count < 0 then room else min room (count - absorbed - held)) in
      if got > 0 then begin
        let used = absorb_range state data 0 (held + got) absorbed in
        Bytes.blit data used data 0 (held + got - used);
        read (absorbed + used) (held + got - used)
      end
      else if absorbed + held < count then raise End_of_file
      else finish state data 0 held (absorbed + held)
    in
    read 0 0

  let file path =
    let source = open_in_bin path in
    Fun.protect ~finally:(fun () -> close_in_noerr source) (fun () -> channel source (-1))

  let output target digest = output_string target digest
  let input source = really_input_string source hash_length

  let to_hex digest =
    if String.length digest <> hash_length then invalid_arg "Digest.to_hex";
    let nibble i = (Char.code digest.[i / 2] lsr (4 * (1 - (i land 1)))) land 15 in
    String.init (2 * hash_length) (fun i -> "0123456789abcdef".[nibble i])

  let of_hex text =
    if String.length text <> 2 * hash_length then invalid_arg "Digest.of_hex";
    let nibble i = match CamlinternalNumber.digit_value text.[i] with 16 -> invalid_arg "Digest.of_hex" | n -> n in
    String.init hash_length (fun i -> Char.unsafe_chr ((16 * nibble (2 * i)) + nibble ((2 * i) + 1)))
end

module Blake2 (Size : sig
  val bytes : int
end) =
Make (struct
  type state = int64 array

  let hash_length = Size.bytes
  let block_size = CamlinternalBlake2.block_size
  let start () = CamlinternalBlake2.start hash_length
  let absorb state data offset total = CamlinternalBlake2.compress state data offset total ~last:false

  let finish state data offset count total =
    String.sub (CamlinternalBlake2.finish state data offset count total) 0 hash_length
end)

module BLAKE128 = Blake2 (struct let bytes = 16 end)
module BLAKE256 = Blake2 (struct let bytes = 32 end)
module BLAKE512 = Blake2 (struct let bytes = 64 end)

module MD5 = Make (struct
  include CamlinternalMd5

  type state = bytes

  let hash_length = 16
  let absorb state data offset _ = absorb state data offset
end)

include MD5

let of_hex text = if String.length text <> 32 then invalid_arg "Digest.from_hex" else of_hex text
let from_hex = of_hex
