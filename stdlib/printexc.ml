module Program = CamlinternalProgram

type t = exn = ..

external to_float : Program.value -> float = "%identity"
external of_obj : Obj.t -> Program.value = "%identity"

let printers : (exn -> string option) list ref = ref []
let register_printer printer = printers := printer :: !printers

let with_arguments value =
  let block argument =
    if Program.tag argument = Obj.string_tag then "\"" ^ String.escaped (Program.to_string argument) ^ "\""
    else if Program.tag argument = Obj.double_tag then string_of_float (to_float argument)
    else "_"
  in
  Program.show block value value 1

let string_of_extension_constructor value = with_arguments (of_obj value)

let located (file, line, column) width what =
  "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column ^ "-"
  ^ string_of_int (column + width) ^ ": " ^ what

let to_string_default = function
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> located place 5 "Pattern matching failed"
  | Assert_failure place -> located place 6 "Assertion failed"
  | Undefined_recursive_module place -> located place 6 "Undefined recursive module"
  | exn -> with_arguments (Program.inspect exn)

let rec use_printers exn =
  let rec ask = function
    | printer :: older -> ( match printer exn with None | (exception _) -> ask older | text -> text)
    | [] -> ( match exn with Fun.Finally_raised cause -> Some ("Fun.Finally_raised: " ^ to_string cause) | _ -> None)
  in
  ask !printers

and to_string exn = match use_printers exn with Some text -> text | None -> to_string_default exn

let print f x =
  try f x with exn -> prerr_endline ("Uncaught exception: " ^ to_string exn); raise exn

let catch f x =
  try f x with exn -> flush stdout; prerr_endline ("Uncaught exception: " ^ to_string exn); exit 2

let exn_slot_name exn = Program.name (Program.inspect exn)
let exn_slot_id exn = Program.(to_int (field (constructor (inspect exn)) 1))

(* A backtrace is the runtime's text, and a slot one of its lines: [Raised at f in file "a.ml", line 3]. *)

type raw_backtrace = string
type raw_backtrace_entry = int
type backtrace_slot = string
type raw_backtrace_slot = backtrace_slot

type location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}

external set_recording : bool -> unit = "%c mlcc_record_backtrace i : v"
external recording : unit -> int = "%c mlcc_backtrace_status v : i"

let record_backtrace enabled = set_recording enabled
let backtrace_status () = recording () <> 0
let get_raw_backtrace = Program.backtrace
let get_backtrace = Program.backtrace
let get_callstack _ = ""
let raw_backtrace_to_string backtrace = backtrace
let print_raw_backtrace = output_string
let print_backtrace channel = output_string channel (get_backtrace ())
let raise_with_backtrace exn _ = raise exn

let slots backtrace =
  let lines = Array.of_list (String.split_on_char '\n' backtrace) in
  Array.sub lines 0 (Array.length lines - 1)

let raw_backtrace_length backtrace = Array.length (slots backtrace)
let backtrace_slots backtrace = if backtrace = "" then None else Some (slots backtrace)
let convert_raw_backtrace_slot slot = slot
let get_raw_backtrace_next_slot _ = None

let get_raw_backtrace_slot backtrace i =
  if i < 0 || i >= raw_backtrace_length backtrace then
    invalid_arg "Printexc.get_raw_backtrace_slot: index out of bounds";
  (slots backtrace).(i)

(** The slots that have been given out as entries. An entry is an index here. *)
let numbered : backtrace_slot array ref = ref [||]

let rec entry slot =
  match Array.find_index (String.equal slot) !numbered with
  | Some i -> i
  | None -> numbered := Array.append !numbered [| slot |]; entry slot

let raw_backtrace_entries backtrace = Array.map entry (slots backtrace)
let backtrace_slots_of_raw_entry i = Some [| !numbered.(i) |]

module Slot = struct
  type t = backtrace_slot

  let is_raise slot = not (String.starts_with ~prefix:"Called" slot)
  let is_inline _ = false
  let format _ slot = Some slot

  let name slot =
    let rec before_file = function
      | name :: "in" :: "file" :: _ -> Some name
      | _ :: words -> before_file words
      | [] -> None
    in
    before_file (String.split_on_char ' ' slot)

  let location slot =
    let rec line = function
      | "line" :: number :: _ -> int_of_string_opt (String.concat "" (String.split_on_char ',' number))
      | _ :: words -> line words
      | [] -> None
    in
    match String.split_on_char '"' slot with
    | [ _; filename; rest ] -> (
        match line (String.split_on_char ' ' rest) with
        | Some n -> Some { filename; line_number = n; start_char = 0; end_char = 0; end_line = n; end_col = 0 }
        | None -> None)
    | _ -> None
end

(* Uncaught exceptions *)

let default_uncaught_exception_handler exn backtrace =
  prerr_string ("Fatal error: exception " ^ to_string exn ^ "\n" ^ backtrace);
  flush stderr

let set_uncaught_exception_handler handler =
  let guarded exn backtrace =
    try handler exn backtrace
    with failure ->
      let message prefix exn = CamlinternalChannel.report (prefix ^ to_string exn ^ "\n") in
      CamlinternalChannel.flush_all ();
      message "Fatal error: exception " exn;
      message "Fatal error in uncaught exception handler: exception " failure
  in
  Program.uncaught_handler := Some guarded

let () = set_uncaught_exception_handler default_uncaught_exception_handler
