open CamlinternalFormatBasics
open CamlinternalFormat

external length : string -> int = "%string_length"
external get : string -> int -> char = "%string_unsafe_get"
external size : bytes -> int = "%bytes_length"
external blit : string -> int -> bytes -> int -> int -> unit = "%string_blit"
external freeze : bytes -> string = "%bytes_to_string"
external raw_channel : out_channel -> CamlinternalChannel.t = "%identity"
external raw_buffer : Buffer.t -> CamlinternalBuffer.t = "%identity"

(* Items and arguments both come last first, so each case prints on its way back. *)
let rec emit string char int flush out items arguments =
  match items with
  | Start -> ()
  | Text (before, text) | Directive (before, _, text) ->
      emit string char int flush out before arguments;
      if length text = 1 then char out (get text 0) else string out text
  | Conversion (before, spec) -> (
      emit string char int flush out before (earlier spec arguments);
      match arguments with
      | Call (_, print) -> print out
      | Bare_char (_, c) -> char out c
      | Bare_int (_, n) -> int out n
      | _ -> string out (render spec arguments))
  | Skipped (before, spec) ->
      emit string char int flush out (before_skipped before spec) arguments;
      reject_skipped ()
  | Flush before ->
      emit string char int flush out before arguments;
      flush out

let output_int channel n = CamlinternalChannel.output_int (raw_channel channel) n
let to_channel channel items arguments = emit output_string output_char output_int flush channel items arguments
let add_string buffer text = CamlinternalBuffer.add_string (raw_buffer buffer) text
let add_char buffer c = CamlinternalBuffer.add_char (raw_buffer buffer) c
let add_int buffer n = CamlinternalBuffer.add_int (raw_buffer buffer) n
let to_buffer buffer items arguments = emit add_string add_char add_int ignore buffer items arguments

(* The text of [items] followed by [room] free bytes, in one allocation. *)
let rec assemble items arguments room =
  match items with
  | Start -> CamlinternalBase.new_bytes room
  | Text (before, text) | Directive (before, _, text) -> place before arguments text room
  | Flush before -> assemble before arguments room
  | Skipped (before, spec) ->
      ignore (assemble (before_skipped before spec) arguments 0);
      reject_skipped ()
  | Conversion (before, spec) -> (
      match arguments with
      | Call (rest, print) ->
          (* The printers on the left run first. *)
          let head = freeze (assemble before rest 0) in
          place (Text (Start, head)) Nothing (print ()) room
      | _ -> place before (earlier spec arguments) (render spec arguments) room)

and place before arguments text room =
  let room = room + length text in
  let result = assemble before arguments room in
  blit text 0 result (size result - room) (length text);
  result

let to_string items arguments = freeze (assemble items arguments 0)
let fprintf channel format = gather (fun items arguments -> to_channel channel items arguments) format
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format
let sprintf format = gather to_string format
let bprintf buffer format = gather (fun items arguments -> to_buffer buffer items arguments) format
let kfprintf k channel format = gather (fun items arguments -> to_channel channel items arguments; k channel) format
let ksprintf k format = gather (fun items arguments -> k (to_string items arguments)) format
let kbprintf k buffer format = gather (fun items arguments -> to_buffer buffer items arguments; k buffer) format
let ikfprintf k out format = gather (fun _ _ -> k out) format
let ifprintf out format = ikfprintf ignore out format
let ibprintf = ifprintf
let ikbprintf = ikfprintf
let kprintf = ksprintf
