(* The L64X128 generator of Steele and Vigna's "LXM: better splittable pseudorandom number generators". The
   seeding and the use of its bits are OCaml's, so that a seed gives the same stream. *)

open CamlinternalBase

external get_word : bytes -> int -> int64 = "%caml_bytes_get64"
external set_word : bytes -> int -> int64 -> unit = "%caml_bytes_set64"
external getrandom : bytes -> int -> int -> int = "%c getrandom p l i : l"
external seed_length : int array -> int = "%array_length"
external seed_at : int array -> int -> int = "%array_safe_get"

module State = struct
  (** A congruential generator, [sum], and a xoroshiro128, [low] and [high]. *)
  type t = { mutable addend : int64; mutable sum : int64; mutable low : int64; mutable high : int64 }

  let of_words addend sum low high =
    let low = if low = 0L then 1L else low and high = if high = 0L then 2L else high in
    { addend = Int64.logor addend 1L; sum; low; high }

  let of_bytes data at =
    of_words (get_word data at) (get_word data (at + 8)) (get_word data (at + 16)) (get_word data (at + 24))

  let make seed =
    let size = 8 * seed_length seed in
    let data = bytes_create (size + 1) in
    for i = 0 to seed_length seed - 1 do set_word data (8 * i) (Int64.of_int (seed_at seed i)) done;
    let digest suffix = bytes_set data size suffix; CamlinternalMd5.digest data 0 (size + 1) in
    let first = digest '\001' in
    of_bytes (as_bytes (first ^ digest '\002')) 0

  let make_self_init () =
    let noise = bytes_create 32 in
    if getrandom noise 32 0 < 0 then system_error (errno ());
    of_bytes noise 0

  let copy state = { state with sum = state.sum }

  let bits64 state =
    let open Int64 in
    let[@inline] fold z = logxor z (shift_right_logical z 32) in
    let[@inline] rotate z count = logor (shift_left z count) (shift_right_logical z (64 - count)) in
    let { addend; sum; low; high } = state in
    let mixed = logxor low high in
    state.sum <- add (mul sum 0xd1342543de82ef95L) addend;
    state.low <- logxor (logxor (rotate low 24) mixed) (shift_left mixed 16);
    state.high <- rotate mixed 37;
    fold (mul (fold (mul (fold (add sum low)) 0xdaba0b6eb09322e3L)) 0xdaba0b6eb09322e3L)

  let split state =
    let addend = bits64 state in
    let sum = bits64 state in
    let low = bits64 state in
    of_words addend sum low (bits64 state)

  let max30 = 0x3fff_ffff
  let max31 = 0x7fff_ffff
  let bits state = Int64.to_int (bits64 state) land max30
  let bits32 state = Int64.to_int32 (bits64 state)
  let nativebits state = Int64.to_nativeint (bits64 state)
  let bool state = bits64 state < 0L

  let rec float state bound =
    let mantissa = Int64.shift_right_logical (bits64 state) 11 in
    if mantissa = 0L then float state bound else Int64.to_float mantissa *. 0x1p-53 *. bound

  (** Reduces draws of up to [limit], and rejects those in the last, incomplete run of [bound] values. *)
  let[@inline] reduce draw limit bound =
    let rec attempt () =
      let n = draw () in
      let rest = n mod bound in
      if n - rest > limit - bound + 1 then attempt () else rest
    in
    attempt ()

  let[@inline] below state mask bound = reduce (fun () -> Int64.to_int (bits64 state) land mask) mask bound

  let[@inline] int state bound =
    if bound <= 0 || bound > max30 then invalid_arg "Random.int" else below state max30 bound

  let full_int state bound =
    if bound <= 0 then invalid_arg "Random.full_int";
    below state (if bound <= max30 then max30 else if bound <= max31 then max31 else max_int) bound

  let rec between draw low high =
    let n = draw () in
    if n < low || n > high then between draw low high else n

  let int_in_range state ~min ~max =
    if min > max then invalid_arg "Random.int_in_range";
    let fits mask = min >= -mask - 1 && max <= mask in
    let mask, spare = if fits max30 then (max30, 32) else if fits max31 then (max31, 31) else (max_int, 0) in
    let span = max - min + 1 in
    if span > 0 && span <= mask then min + below state mask span
    else between (fun () -> (Int64.to_int (bits64 state) lsl spare) asr spare) min max

  external int32_of_int : int -> int32 = "%int32_of_int"

  let below32 state bound = reduce (fun () -> (Int64.to_int (bits64 state) lsr 1) land max31) max31 bound

  let int32 state bound =
    if bound <= 0l then invalid_arg "Random.int32";
    int32_of_int (below32 state (int_of_int32 bound))

  let int32_in_range state ~min ~max =
    if min > max then invalid_arg "Random.int32_in_range";
    let span = int_of_int32 max - int_of_int32 min + 1 in
    if span <= max31 then int32_of_int (int_of_int32 min + below32 state span)
    else between (fun () -> bits32 state) min max

  let rec int64 state bound =
    if bound <= 0L then invalid_arg "Random.int64";
    let n = Int64.shift_right_logical (bits64 state) 1 in
    let rest = Int64.rem n bound in
    if Int64.(sub n rest > succ (sub max_int bound)) then int64 state bound else rest

  let int64_in_range state ~min ~max =
    if min > max then invalid_arg "Random.int64_in_range";
    let span = Int64.succ (Int64.sub max min) in
    if span > 0L then Int64.add min (int64 state span) else between (fun () -> bits64 state) min max

  let nativeint state bound = Int64.to_nativeint (int64 state (Int64.of_nativeint bound))

  let nativeint_in_range state ~min ~max =
    Int64.to_nativeint (int64_in_range state ~min:(Int64.of_nativeint min) ~max:(Int64.of_nativeint max))

  let header = "lxm1:"

  let to_binary_string state =
    let words = bytes_create 32 in
    set_word words 0 state.addend;
    set_word words 8 state.sum;
    set_word words 16 state.low;
    set_word words 24 state.high;
    header ^ as_string words

  let of_binary_string text =
    if string_length text <> 37 || as_string (bytes_sub (as_bytes text) 0 5) <> header then
      failwith "Random.State.of_binary_string: expected a format compatible with OCaml 5.3.0";
    of_bytes (as_bytes text) 5
end

(** It starts as [State.make [| 314159265 |]]. *)
let default : State.t =
  { addend = 0xaa0047aa8490d7f7L; sum = 0x0823ed434f15be25L; low = 0x88c5ae8a97ba9e31L; high = 0x58a8ea3793db4c0cL }

let get_state () = State.copy default

let set_state ({ addend; sum; low; high } : State.t) =
  default.addend <- addend;
  default.sum <- sum;
  default.low <- low;
  default.high <- high

let full_init seed = set_state (State.make seed)
let init seed = full_init [| seed |]
let self_init () = set_state (State.make_self_init ())
let split () = State.split default
let bits () = State.bits default
let bits32 () = State.bits32 default
let bits64 () = State.bits64 default
let nativebits () = State.nativebits default
let bool () = State.bool default
let int bound = State.int default bound
let full_int bound = State.full_int default bound
let int32 bound = State.int32 default bound
let int64 bound = State.int64 default bound
let nativeint bound = State.nativeint default bound
let float bound = State.float default bound
let int_in_range ~min ~max = State.int_in_range default ~min ~max
let int32_in_range ~min ~max = State.int32_in_range default ~min ~max
let int64_in_range ~min ~max = State.int64_in_range default ~min ~max
let nativeint_in_range ~min ~max = State.nativeint_in_range default ~min ~max
