open CamlinternalFormatBasics
open CamlinternalFormat
module Pretty = CamlinternalPretty

type formatter = Pretty.t
type stag = Pretty.stag = ..
type tag = string
type stag += String_tag of tag

(* Boxes, text and breaks *)

let pp_open_box ppf indent = Pretty.open_box ppf Structural indent
let pp_open_hbox ppf () = Pretty.open_box ppf Horizontal 0
let pp_open_vbox ppf indent = Pretty.open_box ppf Vertical indent
let pp_open_hvbox ppf indent = Pretty.open_box ppf Consistent indent
let pp_open_hovbox ppf indent = Pretty.open_box ppf Packing indent
let pp_close_box ppf () = Pretty.close_box ppf
let pp_print_as ppf size text = Pretty.add ppf (Pretty.Word text) size
let pp_print_string ppf text = pp_print_as ppf (String.length text) text
let pp_print_substring_as ~pos ~len ppf size text = Pretty.add ppf (Pretty.Slice (text, pos, len)) size
let pp_print_substring ~pos ~len ppf text = pp_print_substring_as ~pos ~len ppf len text
let pp_print_bytes ppf bytes = pp_print_string ppf (Bytes.to_string bytes)
let pp_print_int ppf n = pp_print_string ppf (string_of_int n)
let pp_print_float ppf x = pp_print_string ppf (string_of_float x)
let pp_print_char ppf c = pp_print_as ppf 1 (String.make 1 c)
let pp_print_bool ppf b = pp_print_string ppf (string_of_bool b)
let pp_print_nothing _ () = ()
let pp_print_break ppf width offset = Pretty.add_break ppf (Pretty.Blank (width, offset)) width
let pp_print_space ppf () = pp_print_break ppf 1 0
let pp_print_cut ppf () = pp_print_break ppf 0 0

let pp_print_custom_break ppf ~fits ~breaks =
  let before, width, after = fits in
  Pretty.add_break ppf (Pretty.Hint { fits; breaks }) (String.length before + width + String.length after)

let pp_force_newline ppf () = Pretty.add ppf Pretty.Newline 0
let pp_print_if_newline ppf () = Pretty.add ppf Pretty.If_newline 0

let pp_print_flush (ppf : formatter) () =
  Pretty.drain ppf ~newline:false;
  ppf.flush ()

let pp_print_newline (ppf : formatter) () =
  Pretty.drain ppf ~newline:true;
  ppf.flush ()

(* Geometry *)

type geometry = { max_indent : int; margin : int }

let pp_infinity = Pretty.infinity
let pp_get_margin (ppf : formatter) () = ppf.margin
let pp_get_max_indent (ppf : formatter) () = ppf.max_indent

let pp_set_max_indent (ppf : formatter) column =
  if column > 1 && column < ppf.margin then begin
    ppf.min_room <- ppf.margin - column;
    ppf.max_indent <- column;
    Pretty.reset ppf
  end

let pp_set_margin (ppf : formatter) width =
  if width >= 1 then begin
    let margin = min width (pp_infinity - 1) in
    ppf.margin <- margin;
    pp_set_max_indent ppf (if ppf.max_indent <= margin then ppf.max_indent else max (margin - ppf.min_room) (margin / 2))
  end

let geometry_fault { max_indent; margin } =
  if max_indent < 2 then Some "max_indent < 2"
  else if margin <= max_indent then Some "margin <= max_indent"
  else if margin >= pp_infinity then Some "margin >= pp_infinity"
  else None

let check_geometry geometry = geometry_fault geometry = None
let pp_get_geometry ppf () = { max_indent = pp_get_max_indent ppf (); margin = pp_get_margin ppf () }

let apply_geometry ppf { max_indent; margin } =
  pp_set_margin ppf margin;
  pp_set_max_indent ppf max_indent

let pp_set_geometry ppf ~max_indent ~margin =
  match geometry_fault { max_indent; margin } with
  | None -> apply_geometry ppf { max_indent; margin }
  | Some fault -> invalid_arg ("Format.pp_set_geometry: " ^ fault)

let pp_safe_set_geometry ppf ~max_indent ~margin =
  if check_geometry { max_indent; margin } then apply_geometry ppf { max_indent; margin }

let pp_update_geometry ppf update = apply_geometry ppf (update (pp_get_geometry ppf ()))
let pp_set_max_boxes (ppf : formatter) depth = if depth > 1 then ppf.max_depth <- depth
let pp_get_max_boxes (ppf : formatter) () = ppf.max_depth
let pp_over_max_boxes (ppf : formatter) () = ppf.depth = ppf.max_depth
let pp_set_ellipsis_text (ppf : formatter) text = ppf.ellipsis <- text
let pp_get_ellipsis_text (ppf : formatter) () = ppf.ellipsis

(* Tabulation *)

let pp_open_tbox (ppf : formatter) () =
  ppf.depth <- ppf.depth + 1;
  Pretty.add ppf Pretty.Enter_table 0

let pp_close_tbox (ppf : formatter) () =
  if ppf.depth > 1 && Pretty.visible ppf then begin
    Pretty.add ppf Pretty.Leave_table 0;
    ppf.depth <- ppf.depth - 1
  end

let pp_set_tab ppf () = Pretty.add ppf Pretty.Tab_stop 0
let pp_print_tbreak ppf width offset = Pretty.add_break ppf (Pretty.Tab_hint (width, offset)) width
let pp_print_tab ppf () = pp_print_tbreak ppf 0 0

(* Tags *)

let pp_open_stag = Pretty.open_tag
let pp_close_stag ppf () = Pretty.close_tag ppf
let pp_set_print_tags (ppf : formatter) on = ppf.prints_tags <- on
let pp_set_mark_tags (ppf : formatter) on = ppf.marks_tags <- on
let pp_get_print_tags (ppf : formatter) () = ppf.prints_tags
let pp_get_mark_tags (ppf : formatter) () = ppf.marks_tags

let pp_set_tags ppf on =
  pp_set_print_tags ppf on;
  pp_set_mark_tags ppf on

(* Output functions *)

let pp_get_formatter_output_functions (ppf : formatter) () = (ppf.write, ppf.flush)

let pp_set_formatter_output_functions (ppf : formatter) write flush =
  ppf.write <- write;
  ppf.flush <- flush

let pp_set_formatter_out_channel ppf channel =
  pp_set_formatter_output_functions ppf (output_substring channel) (fun () -> flush channel);
  Pretty.use_plain_layout ppf

type formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

let pp_set_formatter_out_functions (ppf : formatter) functions =
  pp_set_formatter_output_functions ppf functions.out_string functions.out_flush;
  ppf.write_newline <- functions.out_newline;
  ppf.write_spaces <- functions.out_spaces;
  ppf.write_indent <- functions.out_indent

let pp_get_formatter_out_functions (ppf : formatter) () =
  { out_string = ppf.write; out_flush = ppf.flush; out_newline = ppf.write_newline;
    out_spaces = ppf.write_spaces; out_indent = ppf.write_indent }

type formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

let pp_set_formatter_stag_functions (ppf : formatter) functions =
  ppf.opening_mark <- functions.mark_open_stag;
  ppf.closing_mark <- functions.mark_close_stag;
  ppf.on_open_tag <- functions.print_open_stag;
  ppf.on_close_tag <- functions.print_close_stag

let pp_get_formatter_stag_functions (ppf : formatter) () =
  { mark_open_stag = ppf.opening_mark; mark_close_stag = ppf.closing_mark;
    print_open_stag = ppf.on_open_tag; print_close_stag = ppf.on_close_tag }

(* Formatters *)

let opening_mark = function String_tag name -> "<" ^ name ^ ">" | _ -> ""
let closing_mark = function String_tag name -> "</" ^ name ^ ">" | _ -> ""
let make_formatter write flush = Pretty.create ~write ~flush ~opening_mark ~closing_mark

let formatter_of_out_functions functions =
  let ppf = make_formatter functions.out_string functions.out_flush in
  pp_set_formatter_out_functions ppf functions;
  ppf

let formatter_of_out_channel channel =
  make_formatter (fun text start count -> output_substring channel text start count) (fun () -> flush channel)

let formatter_of_buffer buffer =
  make_formatter (fun text start count -> Buffer.add_substring buffer text start count) ignore

let standard channel =
  let ppf = formatter_of_out_channel channel in
  at_exit (pp_print_flush ppf);
  ppf

(* In this order, so that at exit standard output is flushed first. *)
let err_formatter = standard stderr
let std_formatter = standard stdout
let stdbuf = Buffer.create 512
let str_formatter = formatter_of_buffer stdbuf
let get_std_formatter () = std_formatter
let get_err_formatter () = err_formatter
let get_stdbuf () = stdbuf
let get_str_formatter () = str_formatter

let flush_str_formatter () =
  Pretty.drain str_formatter ~newline:false;
  let text = Buffer.contents stdbuf in
  Buffer.reset stdbuf;
  text

let make_synchronized_formatter write flush =
  Domain.DLS.new_key (fun () ->
      let pending = Buffer.create 512 in
      make_formatter (Buffer.add_substring pending) (fun () ->
          write (Buffer.contents pending) 0 (Buffer.length pending);
          Buffer.clear pending;
          flush ()))

let synchronized_formatter_of_out_channel channel =
  make_synchronized_formatter (output_substring channel) (fun () -> flush channel)

(* Symbolic output *)

type symbolic_output_item =
  | Output_flush
  | Output_newline
  | Output_string of string
  | Output_spaces of int
  | Output_indent of int

type symbolic_output_buffer = { mutable latest_first : symbolic_output_item list }

let make_symbolic_output_buffer () = { latest_first = [] }
let clear_symbolic_output_buffer buffer = buffer.latest_first <- []
let get_symbolic_output_buffer buffer = List.rev buffer.latest_first
let add_symbolic_output_item buffer item = buffer.latest_first <- item :: buffer.latest_first

let flush_symbolic_output_buffer buffer =
  let items = get_symbolic_output_buffer buffer in
  clear_symbolic_output_buffer buffer;
  items

let formatter_of_symbolic_output_buffer buffer =
  let add = add_symbolic_output_item buffer in
  formatter_of_out_functions
    { out_string = (fun text start count -> add (Output_string (String.sub text start count)));
      out_flush = (fun () -> add Output_flush);
      out_newline = (fun () -> add Output_newline);
      out_spaces = (fun count -> add (Output_spaces count));
      out_indent = (fun count -> add (Output_indent count)) }

(* Collections *)

let pp_print_iter ?(pp_sep = pp_print_cut) iter print ppf collection =
  let started = ref false in
  iter (fun x -> if !started then pp_sep ppf () else started := true; print ppf x) collection

let pp_print_list ?pp_sep print ppf list = pp_print_iter ?pp_sep List.iter print ppf list
let pp_print_array ?pp_sep print ppf array = pp_print_iter ?pp_sep Array.iter print ppf array
let pp_print_seq ?pp_sep print ppf seq = pp_print_iter ?pp_sep Seq.iter print ppf seq
let pp_print_option ?(none = pp_print_nothing) print ppf = function None -> none ppf () | Some x -> print ppf x
let pp_print_result ~ok ~error ppf = function Ok x -> ok ppf x | Error e -> error ppf e
let pp_print_either ~left ~right ppf = function Either.Left x -> left ppf x | Either.Right x -> right ppf x

let pp_print_text ppf text =
  let rec word pos i =
    if i = String.length text then (if i > pos then pp_print_substring ~pos ~len:(i - pos) ppf text)
    else if text.[i] <> ' ' && text.[i] <> '\n' then word pos (i + 1)
    else begin
      pp_print_substring ~pos ~len:(i - pos) ppf text;
      if text.[i] = ' ' then pp_print_space ppf () else pp_force_newline ppf ();
      word (i + 1) (i + 1)
    end
  in
  word 0 0

(* Format strings *)

let open_described_box ppf description =
  let invalid () =
    failwith ("invalid box description \"" ^ String.escaped description ^ "\"")
  in
  let rec skip wanted i = if i < String.length description && wanted description.[i] then skip wanted (i + 1) else i in
  let field wanted from =
    let start = skip (fun c -> c = ' ' || c = '\t') from in
    let stop = skip wanted start in
    (String.sub description start (stop - start), stop)
  in
  let name, next = field (function 'a' .. 'z' -> true | _ -> false) 0 in
  let digits, next = field (function '0' .. '9' | '-' -> true | _ -> false) next in
  if snd (field (fun _ -> false) next) < String.length description then invalid ();
  let indent = if digits = "" then 0 else try int_of_string digits with Failure _ -> invalid () in
  match name with
  | "" | "b" -> pp_open_box ppf indent
  | "h" -> Pretty.open_box ppf Horizontal indent
  | "v" -> pp_open_vbox ppf indent
  | "hv" -> pp_open_hvbox ppf indent
  | "hov" -> pp_open_hovbox ppf indent
  | _ -> invalid ()

let obey ppf = function
  | Open_box (kind, indent) -> Pretty.open_box ppf kind indent
  | Open_tag name -> pp_open_stag ppf (String_tag name)
  | Close_box -> Pretty.close_box ppf
  | Close_tag -> Pretty.close_tag ppf
  | Break (width, offset) -> pp_print_break ppf width offset
  | Force_newline -> pp_force_newline ppf ()
  | Print_flush -> pp_print_flush ppf ()
  | Print_newline -> pp_print_newline ppf ()
  | Escaped c -> pp_print_char ppf c
  | Indication c -> pp_print_char ppf '@'; pp_print_char ppf c
  | Size _ | Begin_description | End_box | End_tag -> ()

(* Prints the text that follows the items [before]. *)
let print_after before ppf text =
  match before with Directive (_, Size size, _) -> pp_print_as ppf size text | _ -> pp_print_string ppf text

let rec before_description items arguments =
  match items with
  | Start -> (Start, arguments)
  | Directive (before, Begin_description, _) -> (before, arguments)
  | Directive (before, (End_box | End_tag), _) ->
      let before, arguments = before_description before arguments in
      before_description before arguments
  | Conversion (before, spec) -> before_description before (earlier spec arguments)
  | Text (before, _) | Directive (before, _, _) | Skipped (before, _) | Flush before -> before_description before arguments

(* Items and arguments both come last first, so each case prints on its way back. [call] runs the
   printer of a [%a] or a [%t]. *)
let rec output call ppf items arguments =
  match items with
  | Start | Directive (_, Begin_description, _) -> ()
  | Text (before, text) ->
      output call ppf before arguments;
      print_after before ppf text
  | Directive (inside, ((End_box | End_tag) as directive), _) ->
      let before, rest = before_description inside arguments in
      output call ppf before rest;
      let text = to_string call inside arguments in
      let description = if String.length text < 2 then text else String.sub text 1 (String.length text - 2) in
      if directive == End_box then open_described_box ppf description else pp_open_stag ppf (String_tag description)
  | Directive (before, directive, _) ->
      output call ppf before arguments;
      obey ppf directive
  | Conversion (before, spec) -> (
      output call ppf before (earlier spec arguments);
      match arguments with
      | Call (_, print) -> call before ppf print
      | _ -> print_after before ppf (render spec arguments))
  | Skipped (before, spec) ->
      output call ppf (before_skipped before spec) arguments;
      reject_skipped ()
  | Flush before ->
      output call ppf before arguments;
      pp_print_flush ppf ()

and to_string call items arguments =
  let buffer = Buffer.create 120 in
  let ppf = formatter_of_buffer buffer in
  output call ppf items arguments;
  Pretty.drain ppf ~newline:false;
  Buffer.contents buffer

let call_on_formatter _ ppf print = print ppf
let call_for_string before ppf print = print_after before ppf (print ())
let fprintf ppf format = gather (fun items arguments -> output call_on_formatter ppf items arguments) format
let printf format = fprintf std_formatter format
let eprintf format = fprintf err_formatter format
let kfprintf k ppf format = gather (fun items arguments -> output call_on_formatter ppf items arguments; k ppf) format
let kdprintf k format = gather (fun items arguments -> k (fun ppf -> output call_on_formatter ppf items arguments)) format
let dprintf format = kdprintf (fun print -> print) format
let ikfprintf k ppf format = gather (fun _ _ -> k ppf) format
let ifprintf ppf format = ikfprintf ignore ppf format
let ksprintf k format = gather (fun items arguments -> k (to_string call_for_string items arguments)) format
let sprintf format = ksprintf (fun text -> text) format
let kasprintf k format = gather (fun items arguments -> k (to_string call_on_formatter items arguments)) format
let asprintf format = kasprintf (fun text -> text) format

(* The standard formatter *)

let print_substring ~pos ~len text = pp_print_substring ~pos ~len std_formatter text
let print_substring_as ~pos ~len size text = pp_print_substring_as ~pos ~len std_formatter size text
let open_box x = pp_open_box std_formatter x
let close_box () = pp_close_box std_formatter ()
let open_hbox () = pp_open_hbox std_formatter ()
let open_vbox x = pp_open_vbox std_formatter x
let open_hvbox x = pp_open_hvbox std_formatter x
let open_hovbox x = pp_open_hovbox std_formatter x
let print_string x = pp_print_string std_formatter x
let print_bytes x = pp_print_bytes std_formatter x
let print_as size text = pp_print_as std_formatter size text
let print_int x = pp_print_int std_formatter x
let print_float x = pp_print_float std_formatter x
let print_char x = pp_print_char std_formatter x
let print_bool x = pp_print_bool std_formatter x
let print_space () = pp_print_space std_formatter ()
let print_cut () = pp_print_cut std_formatter ()
let print_break width offset = pp_print_break std_formatter width offset
let force_newline () = pp_force_newline std_formatter ()
let print_if_newline () = pp_print_if_newline std_formatter ()
let print_flush () = pp_print_flush std_formatter ()
let print_newline () = pp_print_newline std_formatter ()
let set_margin x = pp_set_margin std_formatter x
let get_margin () = pp_get_margin std_formatter ()
let set_max_indent x = pp_set_max_indent std_formatter x
let get_max_indent () = pp_get_max_indent std_formatter ()
let set_geometry ~max_indent ~margin = pp_set_geometry std_formatter ~max_indent ~margin
let safe_set_geometry ~max_indent ~margin = pp_safe_set_geometry std_formatter ~max_indent ~margin
let update_geometry x = pp_update_geometry std_formatter x
let get_geometry () = pp_get_geometry std_formatter ()
let set_max_boxes x = pp_set_max_boxes std_formatter x
let get_max_boxes () = pp_get_max_boxes std_formatter ()
let over_max_boxes () = pp_over_max_boxes std_formatter ()
let set_ellipsis_text x = pp_set_ellipsis_text std_formatter x
let get_ellipsis_text () = pp_get_ellipsis_text std_formatter ()
let open_tbox () = pp_open_tbox std_formatter ()
let close_tbox () = pp_close_tbox std_formatter ()
let set_tab () = pp_set_tab std_formatter ()
let print_tab () = pp_print_tab std_formatter ()
let print_tbreak width offset = pp_print_tbreak std_formatter width offset
let open_stag x = pp_open_stag std_formatter x
let close_stag () = pp_close_stag std_formatter ()
let set_tags x = pp_set_tags std_formatter x
let set_print_tags x = pp_set_print_tags std_formatter x
let set_mark_tags x = pp_set_mark_tags std_formatter x
let get_print_tags () = pp_get_print_tags std_formatter ()
let get_mark_tags () = pp_get_mark_tags std_formatter ()
let set_formatter_out_channel x = pp_set_formatter_out_channel std_formatter x
let set_formatter_output_functions write flush = pp_set_formatter_output_functions std_formatter write flush
let get_formatter_output_functions () = pp_get_formatter_output_functions std_formatter ()
let set_formatter_out_functions x = pp_set_formatter_out_functions std_formatter x
let get_formatter_out_functions () = pp_get_formatter_out_functions std_formatter ()
let set_formatter_stag_functions x = pp_set_formatter_stag_functions std_formatter x
let get_formatter_stag_functions () = pp_get_formatter_stag_functions std_formatter ()
