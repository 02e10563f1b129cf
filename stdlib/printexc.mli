(** Printing exceptions. Backtraces are empty unless the program is built with [-g]. *)

type t = exn = ..

val to_string : exn -> string
(** Describes an exception, with the registered printers if one applies. *)

val to_string_default : exn -> string
(** Describes an exception without the registered printers. *)

val print : ('a -> 'b) -> 'a -> 'b
(** Applies a function; an exception is reported on standard error and raised again. *)

val catch : ('a -> 'b) -> 'a -> 'b
(** Applies a function; an exception is reported on standard error and ends the program with 2. *)

val print_backtrace : out_channel -> unit
(** Prints a backtrace. *)

val get_backtrace : unit -> string
(** The text of a backtrace. *)

val record_backtrace : bool -> unit
(** Turns the recording of backtraces on or off. *)

val backtrace_status : unit -> bool
(** Whether backtraces have been asked for. *)

val register_printer : (exn -> string option) -> unit
(** Adds a printer, tried before the earlier ones; it declines with [None] or by raising. *)

val use_printers : exn -> string option
(** What the registered printers say of an exception, if anything. *)

type raw_backtrace

type raw_backtrace_entry = private int

val raw_backtrace_entries : raw_backtrace -> raw_backtrace_entry array
(** The entries of a backtrace. *)

val get_raw_backtrace : unit -> raw_backtrace
(** The backtrace of the last exception. *)

val print_raw_backtrace : out_channel -> raw_backtrace -> unit
(** Prints a backtrace. *)

val raw_backtrace_to_string : raw_backtrace -> string
(** The text of a backtrace. *)

val raise_with_backtrace : exn -> raw_backtrace -> 'a
(** Raises an exception. *)

val get_callstack : int -> raw_backtrace
(** Always an empty backtrace. *)

val default_uncaught_exception_handler : exn -> raw_backtrace -> unit
(** Reports an exception on standard error as a fatal error. *)

val set_uncaught_exception_handler : (exn -> raw_backtrace -> unit) -> unit
(** Sets what handles an exception that ends the program, after the [at_exit] functions. *)

type backtrace_slot

val backtrace_slots : raw_backtrace -> backtrace_slot array option
(** The slots, if any were recorded. *)

val backtrace_slots_of_raw_entry : raw_backtrace_entry -> backtrace_slot array option
(** The slots, if any were recorded. *)

type location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}

module Slot : sig
  type t = backtrace_slot

  val is_raise : t -> bool
  (** Whether the slot is a raise, not a call. *)

  val is_inline : t -> bool
  (** Whether the slot is an inlined call. *)

  val location : t -> location option
  (** The slot's file and line; the columns are 0. *)

  val name : t -> string option
  (** The function that the slot is in. *)

  val format : int -> t -> string option
  (** The slot's line in a printed backtrace. *)
end

type raw_backtrace_slot

val raw_backtrace_length : raw_backtrace -> int
(** The number of slots. *)

val get_raw_backtrace_slot : raw_backtrace -> int -> raw_backtrace_slot
(** The slot at an index; raises [Invalid_argument] if there is none. *)

val convert_raw_backtrace_slot : raw_backtrace_slot -> backtrace_slot
(** Decodes a slot. *)

val get_raw_backtrace_next_slot : raw_backtrace_slot -> raw_backtrace_slot option
(** The call that a slot was inlined into. *)

val exn_slot_id : exn -> int
(** A number that is unique to the exception's constructor. *)

val exn_slot_name : exn -> string
(** The name of the exception's constructor. *)

val string_of_extension_constructor : Obj.t -> string
(** Describes a value of any extensible type. *)
