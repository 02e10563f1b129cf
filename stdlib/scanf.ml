open CamlinternalFormatBasics
module Scanner = CamlinternalScanner
module Parser = CamlinternalFormatParser

module Scanning = struct
  type in_channel = Scanner.t
  type scanbuf = in_channel
  type file_name = string

  let buffered source = Scanner.create source (Bytes.create 1024) 0
  let stdin = buffered (Scanner.File ("-", stdin))
  let from_channel channel = buffered (Scanner.Channel channel)
  let from_string text = Scanner.create Scanner.Text (Bytes.unsafe_of_string text) (String.length text)
  let from_function read = Scanner.create (Scanner.Function read) (Bytes.create 1) 0
  let open_in name = if name = "-" then stdin else buffered (Scanner.File (name, open_in name))
  let open_in_bin = open_in
  let from_file = open_in
  let from_file_bin = open_in
  let end_of_input input = Scanner.at_end input
  let beginning_of_input (input : in_channel) = input.chars = 0

  let close_in (input : in_channel) =
    match input.source with Channel channel | File (_, channel) -> close_in channel | Function _ | Text -> ()

  let name_of_input (input : in_channel) =
    match input.source with
    | Channel _ -> "unnamed Stdlib input channel"
    | File (name, _) -> name
    | Function _ -> "unnamed function"
    | Text -> "unnamed character string"
end

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c
type ('a, 'b, 'c, 'd) scanner_opt = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c

exception Scan_failure of string

(* Scanning is untyped: it follows the items and yields a list of these. *)
type value =
  | Read_int of int
  | Read_string of string
  | Read_char of char
  | Read_int32 of int32
  | Read_int64 of int64
  | Read_nativeint of nativeint
  | Read_float of float
  | Read_bool of bool
  | Read_format of items * string
  | Read_by_reader of (unit -> unit)  (** Puts the value where the reader's typed half will find it. *)

let fail message = raise (Scan_failure message)
let bad_conversion name = invalid_arg ("scanf: bad conversion \"%" ^ name ^ "\"")

(* Each element still points to those before it; only its own fields matter. *)
let rec in_order items later =
  match items with
  | Start -> later
  | Text (before, _) | Directive (before, _, _) | Conversion (before, _) | Skipped (before, _) | Flush before ->
      in_order before (items :: later)

let token read input width =
  ignore (read input width : int);
  Scanner.take_token input

let literal input text from =
  for i = from to String.length text - 1 do
    Scanner.literal input text.[i]
  done

(* Reads a format of the type [spelling]; [expected] names that type in the error. *)
let read_format input width ~spelling ~expected =
  let text = token Scanner.caml_string input width in
  let items = try Parser.parse text with Failure message -> fail message in
  if Parser.spelling items <> spelling then
    fail ("bad input: format type mismatch between \"" ^ String.escaped text ^ "\" and \"" ^ String.escaped expected ^ "\"");
  (items, text)

let limit size = if size = -2 then bad_conversion "*" else if size = -1 then max_int else size

(* [stop] is the code of the character that an indication after the conversion names, or -1. *)
let read (input : Scanner.t) (Spec (operand, letter, flags, written, precision)) stop =
  let width = limit written and precision = limit precision in
  if written >= 0 && flags land 1 <> 0 then bad_conversion "-";
  match (operand, letter) with
  | Of_int, 'n' -> Read_int (Scanner.consumed input)
  | Of_int, 'l' -> Read_int input.lines
  | Of_int, ('N' | 'L') -> Read_int input.tokens
  | Of_int, _ -> Read_int (int_of_string (token (Scanner.integer letter) input width))
  | Of_int32, _ -> Read_int32 (Int32.of_string (token (Scanner.integer letter) input width))
  | Of_int64, _ -> Read_int64 (Int64.of_string (token (Scanner.integer letter) input width))
  | Of_nativeint, _ -> Read_nativeint (Nativeint.of_string (token (Scanner.integer letter) input width))
  | Of_float, 'F' -> Read_float (float_of_string (token (Scanner.caml_float precision) input width))
  | Of_float, ('h' | 'H') -> Read_float (float_of_string (token (Scanner.hexadecimal_float precision) input width))
  | Of_float, _ -> Read_float (float_of_string (token (Scanner.float precision) input width))
  | Of_char, 'C' -> Read_char (token Scanner.caml_char input width).[0]
  | Of_char, _ ->
      let c = Scanner.peek input in
      if width > 0 then (Scanner.skip input; input.tokens <- input.tokens + 1);
      Read_char c
  | Of_string, 'S' -> Read_string (token Scanner.caml_string input width)
  | Of_string, _ when stop < 0 -> Read_string (token Scanner.word input width)
  | Of_string, _ -> Read_string (token (Scanner.up_to (Char.chr stop)) input width)
  | Of_set set, _ ->
      let text = token (Scanner.members set stop) input width in
      if stop >= 0 && not (Scanner.at_end input) then Scanner.expect input (Char.chr stop);
      Read_string text
  | Of_bool, _ -> (
      match token Scanner.boolean input width with
      | "true" -> Read_bool true
      | "false" -> Read_bool false
      | text -> fail ("invalid boolean '" ^ text ^ "'"))
  | (Of_format spelling | Of_substitution spelling), _ ->
      let items, text = read_format input width ~spelling ~expected:spelling in
      Read_format (items, text)
  | (Of_printer | Of_action | Of_reader), _ -> bad_conversion (String.make 1 letter)

let rec scan input readers = function
  | [] -> []
  | Start :: rest -> scan input readers rest
  | (Text (_, text) | Directive (_, _, text)) :: rest ->
      literal input text 0;
      scan input readers rest
  | Flush _ :: rest -> if Scanner.at_end input then scan input readers rest else fail "end of input not found"
  | ((Conversion (_, spec) | Skipped (_, spec)) as item) :: rest -> (
      let continue value readers rest =
        let later = scan input readers rest in
        match item with Skipped _ -> later | _ -> value :: later
      in
      match (spec, readers, rest) with
      | Spec (Of_reader, _, _, _, _), reader :: readers, _ -> continue (reader input) readers rest
      | Spec (_, ('s' | '['), _, _, _), _, Directive (_, _, text) :: rest when text <> "" ->
          let value = read input spec (Char.code text.[1]) in
          literal input text 2;
          continue value readers rest
      | Spec (_, letter, _, _, _), _, _ -> (
          match read input spec (-1) with
          | Read_format (inner, _) as value when letter = '(' -> continue value readers (in_order inner rest)
          | value -> continue value readers rest))

(* Takes the readers that a signature asks for. Then [k] gets them, untyped, and the function that
   applies a receiver to the values scanned. *)
let rec prepare : type a b c d e f.
    (a, b, c, d, e, f) signature -> ((b -> value) list -> (a -> value list -> f) -> e) -> d =
 fun signature k ->
  let step k cast readers apply =
    k readers (fun receiver -> function value :: rest -> apply (receiver (cast value)) rest | [] -> assert false)
  in
  let int = function Read_int n -> n | _ -> assert false in
  let string = function Read_string text -> text | _ -> assert false in
  let char = function Read_char c -> c | _ -> assert false in
  let format inner = function Read_format (items, text) -> Parser.assemble inner items text | _ -> assert false in
  (* Scanning fails at a [%a] or a [%t], so no receiver is applied. *)
  let never readers _ = k readers (fun _ _ -> assert false) in
  match signature with
  | End -> k [] (fun result _ -> result)
  | Int rest -> prepare rest (step k int)
  | Styled_int rest -> prepare rest (step k int)
  | String rest -> prepare rest (step k string)
  | Styled_string rest -> prepare rest (step k string)
  | Char rest -> prepare rest (step k char)
  | Styled_char rest -> prepare rest (step k char)
  | Int32 rest -> prepare rest (step k (function Read_int32 n -> n | _ -> assert false))
  | Int64 rest -> prepare rest (step k (function Read_int64 n -> n | _ -> assert false))
  | Nativeint rest -> prepare rest (step k (function Read_nativeint n -> n | _ -> assert false))
  | Float rest -> prepare rest (step k (function Read_float x -> x | _ -> assert false))
  | Bool rest -> prepare rest (step k (function Read_bool b -> b | _ -> assert false))
  | Printer rest -> prepare rest never
  | Action rest -> prepare rest never
  | Format_arg (inner, rest) -> prepare rest (step k (format inner))
  | Substitution (inner, _, _, rest) -> prepare rest (step k (format inner))
  | Reader rest ->
      fun reader ->
        let slot = ref None in
        let untyped input =
          let result = Some (reader input) in
          Read_by_reader (fun () -> slot := result)
        in
        let typed value =
          (match value with Read_by_reader deliver -> deliver () | _ -> ());
          match !slot with Some result -> result | None -> assert false
        in
        prepare rest (fun readers -> step k typed (untyped :: readers))
  | Skipped_reader rest ->
      fun reader ->
        let untyped input = ignore (reader input); Read_by_reader ignore in
        prepare rest (fun readers -> k (untyped :: readers))

let run (input : Scanner.t) readers items text =
  Buffer.clear input.token;
  match scan input readers (in_order items []) with
  | values -> Ok values
  | exception Scanner.Mismatch message -> Error (Scan_failure message)
  | exception ((Scan_failure _ | Failure _ | End_of_file) as failure) -> Error failure
  | exception Invalid_argument message -> invalid_arg (message ^ " in format \"" ^ String.escaped text ^ "\"")

let kscanf input on_failure (Format (signature, items, text)) =
  prepare signature (fun readers apply receiver ->
      match run input readers items text with
      | Ok values -> apply receiver values
      | Error failure -> on_failure input failure)

let bscanf_opt input (Format (signature, items, text)) =
  prepare signature (fun readers apply receiver ->
      match run input readers items text with Ok values -> Some (apply receiver values) | Error _ -> None)

let report input = function
  | Scan_failure message | Failure message ->
      fail ("scanf: bad input at char number " ^ string_of_int (Scanner.consumed input) ^ ": " ^ message)
  | failure -> raise failure

let bscanf input format = kscanf input report format
let ksscanf text on_failure format = kscanf (Scanning.from_string text) on_failure format
let sscanf text format = bscanf (Scanning.from_string text) format
let sscanf_opt text format = bscanf_opt (Scanning.from_string text) format
let scanf format = bscanf Scanning.stdin format
let scanf_opt format = bscanf_opt Scanning.stdin format

let bscanf_format input (Format (signature, model, expected)) receiver =
  match read_format input max_int ~spelling:(Parser.spelling model) ~expected with
  | items, text -> receiver (Parser.assemble signature items text)
  | exception Scanner.Mismatch message -> fail message

let sscanf_format text format receiver = bscanf_format (Scanning.from_string text) format receiver
let format_from_string text format = sscanf_format ("\"" ^ String.escaped text ^ "\"") format (fun format -> format)
let unescaped text = sscanf ("\"" ^ text ^ "\"") "%S%!" (fun text -> text)
