(** Pretty-printing with boxes and break hints. A function without the [pp_] prefix acts on
    {!std_formatter}. *)

type formatter
(** A pretty-printer: its output functions, its geometry and what it has yet to print. *)

(** {1 Boxes} *)

val pp_open_box : formatter -> int -> unit
(** Opens a box that also breaks where that lessens the indentation. *)

val open_box : int -> unit
(** {!pp_open_box} on the standard formatter. *)

val pp_close_box : formatter -> unit -> unit
(** Closes the innermost box. *)

val close_box : unit -> unit
(** {!pp_close_box} on the standard formatter. *)

val pp_open_hbox : formatter -> unit -> unit
(** Opens a box that never breaks. *)

val open_hbox : unit -> unit
(** {!pp_open_hbox} on the standard formatter. *)

val pp_open_vbox : formatter -> int -> unit
(** Opens a box that breaks at every hint. *)

val open_vbox : int -> unit
(** {!pp_open_vbox} on the standard formatter. *)

val pp_open_hvbox : formatter -> int -> unit
(** Opens a box that breaks at every hint or at none. *)

val open_hvbox : int -> unit
(** {!pp_open_hvbox} on the standard formatter. *)

val pp_open_hovbox : formatter -> int -> unit
(** Opens a box that fills its lines. *)

val open_hovbox : int -> unit
(** {!pp_open_hovbox} on the standard formatter. *)

(** {1 Text} *)

val pp_print_string : formatter -> string -> unit
(** Prints a string. *)

val print_string : string -> unit
(** {!pp_print_string} on the standard formatter. *)

val pp_print_substring : pos:int -> len:int -> formatter -> string -> unit
(** Prints part of a string. *)

val print_substring : pos:int -> len:int -> string -> unit
(** {!pp_print_substring} on the standard formatter. *)

val pp_print_bytes : formatter -> bytes -> unit
(** Prints bytes as they are now. *)

val print_bytes : bytes -> unit
(** {!pp_print_bytes} on the standard formatter. *)

val pp_print_as : formatter -> int -> string -> unit
(** Prints a string as if it had the given width. *)

val print_as : int -> string -> unit
(** {!pp_print_as} on the standard formatter. *)

val pp_print_substring_as : pos:int -> len:int -> formatter -> int -> string -> unit
(** Prints part of a string as if it had the given width. *)

val print_substring_as : pos:int -> len:int -> int -> string -> unit
(** {!pp_print_substring_as} on the standard formatter. *)

val pp_print_int : formatter -> int -> unit
(** Prints an integer. *)

val print_int : int -> unit
(** {!pp_print_int} on the standard formatter. *)

val pp_print_float : formatter -> float -> unit
(** Prints a float. *)

val print_float : float -> unit
(** {!pp_print_float} on the standard formatter. *)

val pp_print_char : formatter -> char -> unit
(** Prints a character. *)

val print_char : char -> unit
(** {!pp_print_char} on the standard formatter. *)

val pp_print_bool : formatter -> bool -> unit
(** Prints a boolean. *)

val print_bool : bool -> unit
(** {!pp_print_bool} on the standard formatter. *)

val pp_print_nothing : formatter -> unit -> unit
(** Prints nothing. *)

(** {1 Breaks} *)

val pp_print_space : formatter -> unit -> unit
(** A space or a new line. *)

val print_space : unit -> unit
(** {!pp_print_space} on the standard formatter. *)

val pp_print_cut : formatter -> unit -> unit
(** Nothing or a new line. *)

val print_cut : unit -> unit
(** {!pp_print_cut} on the standard formatter. *)

val pp_print_break : formatter -> int -> int -> unit
(** So many spaces, or a new line with so much more indentation. *)

val print_break : int -> int -> unit
(** {!pp_print_break} on the standard formatter. *)

val pp_print_custom_break : formatter -> fits:string * int * string -> breaks:string * int * string -> unit
(** A break with text before and after it, which depends on whether the line breaks. *)

val pp_force_newline : formatter -> unit -> unit
(** A new line in the current box. *)

val force_newline : unit -> unit
(** {!pp_force_newline} on the standard formatter. *)

val pp_print_if_newline : formatter -> unit -> unit
(** Drops the next item unless a line has just started. *)

val print_if_newline : unit -> unit
(** {!pp_print_if_newline} on the standard formatter. *)

val pp_print_flush : formatter -> unit -> unit
(** Closes all boxes and flushes the output. *)

val print_flush : unit -> unit
(** {!pp_print_flush} on the standard formatter. *)

val pp_print_newline : formatter -> unit -> unit
(** Closes all boxes, ends the line and flushes the output. *)

val print_newline : unit -> unit
(** {!pp_print_newline} on the standard formatter. *)

(** {1 Geometry} *)

val pp_infinity : int
(** A width larger than any margin. *)

val pp_set_margin : formatter -> int -> unit
(** Sets the width of lines, and drops pending text. *)

val set_margin : int -> unit
(** {!pp_set_margin} on the standard formatter. *)

val pp_get_margin : formatter -> unit -> int
(** The width of lines. *)

val get_margin : unit -> int
(** {!pp_get_margin} on the standard formatter. *)

val pp_set_max_indent : formatter -> int -> unit
(** Sets the column past which no box opens, and drops pending text. *)

val set_max_indent : int -> unit
(** {!pp_set_max_indent} on the standard formatter. *)

val pp_get_max_indent : formatter -> unit -> int
(** The column past which no box opens. *)

val get_max_indent : unit -> int
(** {!pp_get_max_indent} on the standard formatter. *)

type geometry = { max_indent : int; margin : int }

val check_geometry : geometry -> bool
(** Whether [1 < max_indent < margin < pp_infinity]. *)

val pp_set_geometry : formatter -> max_indent:int -> margin:int -> unit
(** Sets both limits, or raises [Invalid_argument]. *)

val set_geometry : max_indent:int -> margin:int -> unit
(** {!pp_set_geometry} on the standard formatter. *)

val pp_safe_set_geometry : formatter -> max_indent:int -> margin:int -> unit
(** Sets both limits if they are valid. *)

val safe_set_geometry : max_indent:int -> margin:int -> unit
(** {!pp_safe_set_geometry} on the standard formatter. *)

val pp_update_geometry : formatter -> (geometry -> geometry) -> unit
(** Changes both limits through a function. *)

val update_geometry : (geometry -> geometry) -> unit
(** {!pp_update_geometry} on the standard formatter. *)

val pp_get_geometry : formatter -> unit -> geometry
(** Both limits. *)

val get_geometry : unit -> geometry
(** {!pp_get_geometry} on the standard formatter. *)

val pp_set_max_boxes : formatter -> int -> unit
(** Sets the depth at which boxes print as the ellipsis. *)

val set_max_boxes : int -> unit
(** {!pp_set_max_boxes} on the standard formatter. *)

val pp_get_max_boxes : formatter -> unit -> int
(** The depth at which boxes print as the ellipsis. *)

val get_max_boxes : unit -> int
(** {!pp_get_max_boxes} on the standard formatter. *)

val pp_over_max_boxes : formatter -> unit -> bool
(** Whether that depth has been reached. *)

val over_max_boxes : unit -> bool
(** {!pp_over_max_boxes} on the standard formatter. *)

val pp_set_ellipsis_text : formatter -> string -> unit
(** Sets what stands for a box that is too deep. *)

val set_ellipsis_text : string -> unit
(** {!pp_set_ellipsis_text} on the standard formatter. *)

val pp_get_ellipsis_text : formatter -> unit -> string
(** What stands for a box that is too deep. *)

val get_ellipsis_text : unit -> string
(** {!pp_get_ellipsis_text} on the standard formatter. *)

(** {1 Tabulation} *)

val pp_open_tbox : formatter -> unit -> unit
(** Opens a table. *)

val open_tbox : unit -> unit
(** {!pp_open_tbox} on the standard formatter. *)

val pp_close_tbox : formatter -> unit -> unit
(** Closes the innermost table. *)

val close_tbox : unit -> unit
(** {!pp_close_tbox} on the standard formatter. *)

val pp_set_tab : formatter -> unit -> unit
(** Puts a tab stop at the current column. *)

val set_tab : unit -> unit
(** {!pp_set_tab} on the standard formatter. *)

val pp_print_tab : formatter -> unit -> unit
(** Moves to the next tab stop. *)

val print_tab : unit -> unit
(** {!pp_print_tab} on the standard formatter. *)

val pp_print_tbreak : formatter -> int -> int -> unit
(** Moves past the next tab stop by a width, or past the first one on a new line by an offset. *)

val print_tbreak : int -> int -> unit
(** {!pp_print_tbreak} on the standard formatter. *)

(** {1 Tags} *)

type stag = ..
type tag = string
type stag += String_tag of tag

val pp_open_stag : formatter -> stag -> unit
(** Opens a tag. *)

val open_stag : stag -> unit
(** {!pp_open_stag} on the standard formatter. *)

val pp_close_stag : formatter -> unit -> unit
(** Closes the innermost tag. *)

val close_stag : unit -> unit
(** {!pp_close_stag} on the standard formatter. *)

val pp_set_tags : formatter -> bool -> unit
(** Turns both the printing and the marking of tags on or off. *)

val set_tags : bool -> unit
(** {!pp_set_tags} on the standard formatter. *)

val pp_set_print_tags : formatter -> bool -> unit
(** Turns the printing of tags on or off. *)

val set_print_tags : bool -> unit
(** {!pp_set_print_tags} on the standard formatter. *)

val pp_set_mark_tags : formatter -> bool -> unit
(** Turns the marking of tags on or off. *)

val set_mark_tags : bool -> unit
(** {!pp_set_mark_tags} on the standard formatter. *)

val pp_get_print_tags : formatter -> unit -> bool
(** Whether tags are printed. *)

val get_print_tags : unit -> bool
(** {!pp_get_print_tags} on the standard formatter. *)

val pp_get_mark_tags : formatter -> unit -> bool
(** Whether tags are marked. *)

val get_mark_tags : unit -> bool
(** {!pp_get_mark_tags} on the standard formatter. *)

(** {1 Output functions} *)

val pp_set_formatter_out_channel : formatter -> out_channel -> unit
(** Sends the output to a channel. *)

val set_formatter_out_channel : out_channel -> unit
(** {!pp_set_formatter_out_channel} on the standard formatter. *)

val pp_set_formatter_output_functions : formatter -> (string -> int -> int -> unit) -> (unit -> unit) -> unit
(** Sets the functions that write and flush. *)

val set_formatter_output_functions : (string -> int -> int -> unit) -> (unit -> unit) -> unit
(** {!pp_set_formatter_output_functions} on the standard formatter. *)

val pp_get_formatter_output_functions : formatter -> unit -> (string -> int -> int -> unit) * (unit -> unit)
(** The functions that write and flush. *)

val get_formatter_output_functions : unit -> (string -> int -> int -> unit) * (unit -> unit)
(** {!pp_get_formatter_output_functions} on the standard formatter. *)

type formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

val pp_set_formatter_out_functions : formatter -> formatter_out_functions -> unit
(** Sets all the output functions. *)

val set_formatter_out_functions : formatter_out_functions -> unit
(** {!pp_set_formatter_out_functions} on the standard formatter. *)

val pp_get_formatter_out_functions : formatter -> unit -> formatter_out_functions
(** All the output functions. *)

val get_formatter_out_functions : unit -> formatter_out_functions
(** {!pp_get_formatter_out_functions} on the standard formatter. *)

type formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

val pp_set_formatter_stag_functions : formatter -> formatter_stag_functions -> unit
(** Sets the functions that handle tags. *)

val set_formatter_stag_functions : formatter_stag_functions -> unit
(** {!pp_set_formatter_stag_functions} on the standard formatter. *)

val pp_get_formatter_stag_functions : formatter -> unit -> formatter_stag_functions
(** The functions that handle tags. *)

val get_formatter_stag_functions : unit -> formatter_stag_functions
(** {!pp_get_formatter_stag_functions} on the standard formatter. *)

(** {1 Formatters} *)

val formatter_of_out_channel : out_channel -> formatter
(** A new formatter that writes to a channel. *)

val synchronized_formatter_of_out_channel : out_channel -> formatter Domain.DLS.key
(** A formatter that writes to a channel only when it is flushed. *)

val std_formatter : formatter
(** Writes to standard output, and is flushed at exit. *)

val get_std_formatter : unit -> formatter
(** Returns {!std_formatter}. *)

val err_formatter : formatter
(** Writes to standard error, and is flushed at exit. *)

val get_err_formatter : unit -> formatter
(** Returns {!err_formatter}. *)

val formatter_of_buffer : Buffer.t -> formatter
(** A new formatter that appends to a buffer. *)

val stdbuf : Buffer.t
(** The buffer of {!str_formatter}. *)

val get_stdbuf : unit -> Buffer.t
(** Returns {!stdbuf}. *)

val str_formatter : formatter
(** Appends to {!stdbuf}. *)

val get_str_formatter : unit -> formatter
(** Returns {!str_formatter}. *)

val flush_str_formatter : unit -> string
(** Takes out all that {!str_formatter} has printed. *)

val make_formatter : (string -> int -> int -> unit) -> (unit -> unit) -> formatter
(** A new formatter, from the functions that write and flush. *)

val make_synchronized_formatter : (string -> int -> int -> unit) -> (unit -> unit) -> formatter Domain.DLS.key
(** A formatter that writes only when it is flushed. *)

val formatter_of_out_functions : formatter_out_functions -> formatter
(** A new formatter, from all its output functions. *)

(** {1 Symbolic output} *)

type symbolic_output_item =
  | Output_flush
  | Output_newline
  | Output_string of string
  | Output_spaces of int
  | Output_indent of int

type symbolic_output_buffer

val make_symbolic_output_buffer : unit -> symbolic_output_buffer
(** An empty record of output calls. *)

val clear_symbolic_output_buffer : symbolic_output_buffer -> unit
(** Forgets the recorded calls. *)

val get_symbolic_output_buffer : symbolic_output_buffer -> symbolic_output_item list
(** The recorded calls, oldest first. *)

val flush_symbolic_output_buffer : symbolic_output_buffer -> symbolic_output_item list
(** Returns the recorded calls and forgets them. *)

val add_symbolic_output_item : symbolic_output_buffer -> symbolic_output_item -> unit
(** Records a call. *)

val formatter_of_symbolic_output_buffer : symbolic_output_buffer -> formatter
(** A new formatter that records its output calls. *)

(** {1 Collections} *)

val pp_print_iter :
  ?pp_sep:(formatter -> unit -> unit) -> (('a -> unit) -> 'b -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'b -> unit
(** Prints what an iterator yields, by default with cuts in between. *)

val pp_print_list :
  ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a list -> unit
(** Prints the elements of a list. *)

val pp_print_array :
  ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a array -> unit
(** Prints the elements of an array. *)

val pp_print_seq :
  ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a Seq.t -> unit
(** Prints the elements of a sequence. *)

val pp_print_text : formatter -> string -> unit
(** Prints a string whose spaces are breaks and whose newlines are forced. *)

val pp_print_option :
  ?none:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a option -> unit
(** Prints the contents of an option, or [none]. *)

val pp_print_result :
  ok:(formatter -> 'a -> unit) -> error:(formatter -> 'e -> unit) -> formatter -> ('a, 'e) result -> unit
(** Prints the contents of a result. *)

val pp_print_either :
  left:(formatter -> 'a -> unit) -> right:(formatter -> 'b -> unit) -> formatter -> ('a, 'b) Either.t -> unit
(** Prints whichever side is there. *)

(** {1 Format strings} *)

val fprintf : formatter -> ('a, formatter, unit) format -> 'a
(** Prints to a formatter, obeying the [@] indications. *)

val printf : ('a, formatter, unit) format -> 'a
(** Prints to {!std_formatter}. *)

val eprintf : ('a, formatter, unit) format -> 'a
(** Prints to {!err_formatter}. *)

val sprintf : ('a, unit, string) format -> 'a
(** Returns the text; printers return strings. *)

val asprintf : ('a, formatter, unit, string) format4 -> 'a
(** Returns the text; printers take a formatter. *)

val dprintf : ('a, formatter, unit, formatter -> unit) format4 -> 'a
(** Takes the arguments now and the formatter later. *)

val ifprintf : formatter -> ('a, formatter, unit) format -> 'a
(** Takes the arguments and prints nothing. *)

val kfprintf : (formatter -> 'a) -> formatter -> ('b, formatter, unit, 'a) format4 -> 'b
(** {!fprintf}, then the continuation. *)

val kdprintf : ((formatter -> unit) -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b
(** {!dprintf}, then the continuation. *)

val ikfprintf : (formatter -> 'a) -> formatter -> ('b, formatter, unit, 'a) format4 -> 'b
(** {!ifprintf}, then the continuation. *)

val ksprintf : (string -> 'a) -> ('b, unit, string, 'a) format4 -> 'b
(** {!sprintf}, then the continuation. *)

val kasprintf : (string -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b
(** {!asprintf}, then the continuation. *)
