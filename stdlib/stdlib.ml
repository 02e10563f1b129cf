[@@@mlcc.no_stdlib]

include CamlinternalBase
include Ref

exception Exit
exception Match_failure = Match_failure
exception Assert_failure = Assert_failure
exception Invalid_argument = Invalid_argument
exception Failure = Failure
exception Not_found = Not_found
exception Out_of_memory = Out_of_memory
exception Stack_overflow = Stack_overflow
exception Sys_error = Sys_error
exception End_of_file = End_of_file
exception Division_by_zero = Division_by_zero
exception Sys_blocked_io = Sys_blocked_io
exception Undefined_recursive_module = Undefined_recursive_module

external __LOC__ : string = "%loc_LOC"
external __FILE__ : string = "%loc_FILE"
external __LINE__ : int = "%loc_LINE"
external __MODULE__ : string = "%loc_MODULE"
external __POS__ : string * int * int * int = "%loc_POS"
external __FUNCTION__ : string = "%loc_FUNCTION"
external __LOC_OF__ : 'a -> string * 'a = "%loc_LOC"
external __LINE_OF__ : 'a -> int * 'a = "%loc_LINE"
external __POS_OF__ : 'a -> (string * int * int * int) * 'a = "%loc_POS"
external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"
external fst : 'a * 'b -> 'a = "%field0"
external snd : 'a * 'b -> 'b = "%field1"

type ('a, 'b) result = Ok of 'a | Error of 'b

let rec ( @ ) front back = match front with [] -> back | x :: rest -> x :: (rest @ back)

(* Integers *)

external ( ~+ ) : int -> int = "%identity"
external succ : int -> int = "%succint"
external pred : int -> int = "%predint"

let abs n = if n < 0 then -n else n
let lnot n = n lxor -1
let max_int = 0x3fff_ffff_ffff_ffff
let min_int = -0x4000_0000_0000_0000

(* Floats *)

external ( ~+. ) : float -> float = "%identity"
external ( ** ) : float -> float -> float = "%c pow d d : d"
external sqrt : float -> float = "%sqrtfloat"
external exp : float -> float = "%c exp d : d"
external log : float -> float = "%c log d : d"
external log10 : float -> float = "%c log10 d : d"
external expm1 : float -> float = "%c expm1 d : d"
external log1p : float -> float = "%c log1p d : d"
external cos : float -> float = "%c cos d : d"
external sin : float -> float = "%c sin d : d"
external tan : float -> float = "%c tan d : d"
external acos : float -> float = "%c acos d : d"
external asin : float -> float = "%c asin d : d"
external atan : float -> float = "%c atan d : d"
external cosh : float -> float = "%c cosh d : d"
external sinh : float -> float = "%c sinh d : d"
external tanh : float -> float = "%c tanh d : d"
external acosh : float -> float = "%c acosh d : d"
external asinh : float -> float = "%c asinh d : d"
external atanh : float -> float = "%c atanh d : d"
external atan2 : float -> float -> float = "%c atan2 d d : d"
external hypot : float -> float -> float = "%c hypot d d : d"
external copysign : float -> float -> float = "%c copysign d d : d"
external mod_float : float -> float -> float = "%c fmod d d : d"
external ceil : float -> float = "%ceilfloat"
external floor : float -> float = "%floorfloat"
external abs_float : float -> float = "%absfloat"
external float : int -> float = "%floatofint"
external truncate : float -> int = "%intoffloat"
external trunc : float -> float = "%truncfloat"
external float_of_bits : int64 -> float = "%int64_float_of_bits"
external c_frexp : float -> bytes -> float = "%c frexp d p : d"
external c_ldexp : float -> int -> float = "%c ldexp d i : d"
external get_int32 : bytes -> int -> int32 = "%caml_bytes_get32u"

let infinity = 1e309
let neg_infinity = -1e309
let nan = float_of_bits 0x7ff8_0000_0000_0001L
let max_float = 1.7976931348623157e308
let min_float = 2.2250738585072014e-308
let epsilon_float = 2.220446049250313e-16
let ldexp x exponent = c_ldexp x exponent

let frexp x =
  let exponent = bytes_create 4 in
  let fraction = c_frexp x exponent in
  (fraction, int_of_int32 (get_int32 exponent 0))

let modf x =
  let whole = trunc x in
  (copysign (if whole = x then 0. else x -. whole) x, whole)

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let classify_float x =
  let size = abs_float x in
  if size >= min_float then if size = infinity then FP_infinite else FP_normal
  else if size > 0. then FP_subnormal
  else if size = 0. then FP_zero
  else FP_nan

(* Conversions *)

let char_of_int code = if code lsr 8 <> 0 then invalid_arg "char_of_int" else unsafe_char code
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string text = match bool_of_string_opt text with Some b -> b | None -> invalid_arg "bool_of_string"
let string_of_int n = CamlinternalNumber.string_of_int n
let int_of_string text = CamlinternalNumber.int_of_string text
let int_of_string_opt text = try Some (int_of_string text) with Failure _ -> None
let float_of_string text = CamlinternalNumber.float_of_string text
let float_of_string_opt text = try Some (float_of_string text) with Failure _ -> None

let valid_float_lexem text =
  let rec integral i =
    i = string_length text || match string_get text i with '0' .. '9' | '-' -> integral (i + 1) | _ -> false
  in
  if integral 0 then text ^ "." else text

let string_of_float x = valid_float_lexem (CamlinternalNumber.format_float 'g' 12 x)

(* Channels *)

module Channel = CamlinternalChannel

type in_channel = Channel.t
type out_channel = Channel.t

type open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

let rec flag_bits = function
  | [] -> 0
  | flag :: rest ->
      let bits =
        match flag with
        | Open_rdonly | Open_binary | Open_text -> 0
        | Open_wronly -> 0o1
        | Open_append -> 0o2001
        | Open_creat -> 0o100
        | Open_trunc -> 0o1000
        | Open_excl -> 0o200
        | Open_nonblock -> 0o4000
      in
      bits lor flag_bits rest

(* The newest channel is flushed first at exit, so this order puts errors before output, as in OCaml. *)
let stdin = Channel.input_of_descriptor 0
let stdout = Channel.output_of_descriptor 1
let stderr = Channel.output_of_descriptor 2

let open_out_gen flags permissions path =
  Channel.output_of_descriptor (Channel.open_file path (flag_bits flags) permissions)

let open_out path = open_out_gen [ Open_wronly; Open_creat; Open_trunc ] 0o666 path
let open_out_bin = open_out
let flush = Channel.flush
let flush_all = Channel.flush_all
let output_char = Channel.output_char
let output_string = Channel.output_string
let output_bytes channel data = output_string channel (as_string data)

let output channel data start count =
  if outside (bytes_length data) start count then invalid_arg "output";
  Channel.output channel data start count

let output_substring channel text start count =
  if outside (string_length text) start count then invalid_arg "output_substring";
  Channel.output channel (as_bytes text) start count

let output_byte channel n = output_char channel (unsafe_char (n land 255))
let output_binary_int channel n = for i = 3 downto 0 do output_byte channel (n asr (8 * i)) done

external output_value : out_channel -> 'a -> unit = "%unsupported marshalling"

let seek_out = Channel.seek_output
let pos_out = Channel.output_position
let out_channel_length = Channel.length
let close_out channel = flush channel; Channel.close channel
let close_in = Channel.close
let close_in_noerr channel = try close_in channel with Sys_error _ -> ()
let close_out_noerr channel = ignore (Channel.drain channel); close_in_noerr channel
let set_binary_mode_out _ _ = ()

let open_in_gen flags permissions path =
  Channel.input_of_descriptor (Channel.open_file path (flag_bits flags) permissions)

let open_in path = open_in_gen [ Open_rdonly ] 0 path
let open_in_bin = open_in
let input_char = Channel.input_char
let input_line = Channel.input_line

let input channel data start count =
  if outside (bytes_length data) start count then invalid_arg "input";
  Channel.input channel data start count

let unsafe_really_input channel data start count =
  if Channel.input_up_to channel data start count < count then raise End_of_file

let really_input channel data start count =
  if outside (bytes_length data) start count then invalid_arg "really_input";
  unsafe_really_input channel data start count

let really_input_string channel count =
  let data = new_bytes count in
  unsafe_really_input channel data 0 count;
  as_string data

let input_byte channel = int_of_char (input_char channel)

let input_binary_int channel =
  let n = ref 0 in
  for _ = 1 to 4 do n := (!n lsl 8) lor input_byte channel done;
  (!n lsl 31) asr 31

external input_value : in_channel -> 'a = "%unsupported marshalling"

let seek_in = Channel.seek_input
let pos_in = Channel.input_position
let in_channel_length = Channel.length
let set_binary_mode_in _ _ = ()

module LargeFile = struct
  open CamlinternalNumber

  (* A channel's position is an [int], so a wider one becomes one that the system refuses. *)
  let narrow position = if int64_of_int (int_of_int64 position) = position then int_of_int64 position else -1
  let seek_out channel position = seek_out channel (narrow position)
  let pos_out channel = int64_of_int (pos_out channel)
  let out_channel_length channel = int64_of_int (out_channel_length channel)
  let seek_in channel position = seek_in channel (narrow position)
  let pos_in channel = int64_of_int (pos_in channel)
  let in_channel_length = out_channel_length
end

let print_char c = output_char stdout c
let print_string text = output_string stdout text
let print_bytes data = output_bytes stdout data
let print_int n = Channel.output_int stdout n
let print_float x = print_string (string_of_float x)
let print_newline () = print_char '\n'; flush stdout
let print_endline text = print_string text; print_newline ()
let prerr_char c = output_char stderr c
let prerr_string text = output_string stderr text
let prerr_bytes data = output_bytes stderr data
let prerr_int n = Channel.output_int stderr n
let prerr_float x = prerr_string (string_of_float x)
let prerr_newline () = prerr_char '\n'; flush stderr
let prerr_endline text = prerr_string text; prerr_newline ()

(** Shows any pending prompt, and converts the line that answers it. *)
let[@inline] answer convert = flush stdout; convert (input_line stdin)

let read_line () = answer (fun line -> line)
let read_int () = answer int_of_string
let read_int_opt () = answer int_of_string_opt
let read_float () = answer float_of_string
let read_float_opt () = answer float_of_string_opt

(* Format strings *)

type ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

external format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6 = "%identity"

let string_of_format format = CamlinternalFormatBasics.source format

let ( ^^ ) first second =
  CamlinternalFormatBasics.concat first second (string_of_format first ^ "%," ^ string_of_format second)

(* Termination *)

let exit_actions : (unit -> unit) list ref = ref []
let at_exit action = exit_actions := action :: !exit_actions
let do_domain_local_at_exit = ref (fun () -> ())

let rec run_exit_actions () =
  match !exit_actions with
  | [] -> ()
  | action :: earlier ->
      exit_actions := earlier;
      action ();
      run_exit_actions ()

let do_at_exit () =
  !do_domain_local_at_exit ();
  run_exit_actions ();
  flush_all ()

let exit status =
  do_at_exit ();
  Channel.flush_and_exit status;
  raise Exit

module Arg = Arg
module Array = Array
module ArrayLabels = ArrayLabels
module Atomic = Atomic
module Bigarray = Bigarray
module Bool = Bool
module Buffer = Buffer
module Bytes = Bytes
module BytesLabels = BytesLabels
module Callback = Callback
module Char = Char
module Complex = Complex
module Condition = Condition
module Digest = Digest
module Domain = Domain
module Dynarray = Dynarray
module Effect = Effect
module Either = Either
module Ephemeron = Ephemeron
module Filename = Filename
module Float = Float
module Format = Format
module Fun = Fun
module Gc = Gc
module Hashtbl = Hashtbl
module In_channel = In_channel
module Int = Int
module Int32 = Int32
module Int64 = Int64
module Lazy = Lazy
module Lexing = Lexing
module List = List
module ListLabels = ListLabels
module Map = Map
module Marshal = Marshal
module MoreLabels = MoreLabels
module Mutex = Mutex
module Nativeint = Nativeint
module Obj = Obj
module Oo = Oo
module Option = Option
module Out_channel = Out_channel
module Parsing = Parsing
module Printexc = Printexc
module Printf = Printf
module Queue = Queue
module Random = Random
module Result = Result
module Scanf = Scanf
module Semaphore = Semaphore
module Seq = Seq
module Set = Set
module Stack = Stack
module StdLabels = StdLabels
module String = String
module StringLabels = StringLabels
module Sys = Sys
module Type = Type
module Uchar = Uchar
module Unit = Unit
module Weak = Weak
