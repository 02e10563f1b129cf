(** The values that every program sees without naming a module. *)

[@@@mlcc.no_stdlib]

external raise : exn -> 'a = "%raise"
(** Raises an exception. *)

external raise_notrace : exn -> 'a = "%raise_notrace"
(** The same as [raise]. *)

val invalid_arg : string -> 'a
(** Raises [Invalid_argument] with a message. *)

val failwith : string -> 'a
(** Raises [Failure] with a message. *)

exception Exit
(** For programs to leave a loop with; the library never raises it. *)

exception Match_failure of (string * int * int)
(** No case matched, at this file, line and column. *)

exception Assert_failure of (string * int * int)
(** An assertion was false, at this file, line and column. *)

exception Invalid_argument of string
(** A function was called outside its domain. *)

exception Failure of string
(** A function has no result for its arguments. *)

exception Not_found
(** A search found nothing. *)

exception Out_of_memory
(** An allocation is too large. *)

exception Stack_overflow
(** The stack is exhausted. *)

exception Sys_error of string
(** The operating system reported an error. *)

exception End_of_file
(** The input is over. *)

exception Division_by_zero
(** An integer was divided by zero. *)

exception Sys_blocked_io
(** A non-blocking channel is not ready. *)

exception Undefined_recursive_module of (string * int * int)
(** A recursive module was used before it was initialised. *)

external ( = ) : 'a -> 'a -> bool = "%equal"
(** Structural equality; false of a NaN, and raises [Invalid_argument] on functions. *)

external ( <> ) : 'a -> 'a -> bool = "%notequal"
(** The negation of structural equality. *)

external ( < ) : 'a -> 'a -> bool = "%lessthan"
(** Structurally less. *)

external ( > ) : 'a -> 'a -> bool = "%greaterthan"
(** Structurally greater. *)

external ( <= ) : 'a -> 'a -> bool = "%lessequal"
(** Structurally less or equal. *)

external ( >= ) : 'a -> 'a -> bool = "%greaterequal"
(** Structurally greater or equal. *)

external compare : 'a -> 'a -> int = "%compare"
(** The structural total order, as -1, 0 or 1; a NaN equals itself and precedes other floats. *)

val min : 'a -> 'a -> 'a
(** The lesser of two values. *)

val max : 'a -> 'a -> 'a
(** The greater of two values. *)

external ( == ) : 'a -> 'a -> bool = "%eq"
(** Physical equality. *)

external ( != ) : 'a -> 'a -> bool = "%noteq"
(** The negation of physical equality. *)

external not : bool -> bool = "%boolnot"
(** Boolean negation. *)

external ( && ) : bool -> bool -> bool = "%sequand"
(** Conjunction; skips its right side if the left is false. *)

external ( || ) : bool -> bool -> bool = "%sequor"
(** Disjunction; skips its right side if the left is true. *)

external __LOC__ : string = "%loc_LOC"
(** The place where it is written, as error messages give it. *)

external __FILE__ : string = "%loc_FILE"
(** The name of the source file. *)

external __LINE__ : int = "%loc_LINE"
(** The line where it is written. *)

external __MODULE__ : string = "%loc_MODULE"
(** The name of the compilation unit. *)

external __POS__ : string * int * int * int = "%loc_POS"
(** The file, line, first column and last column where it is written. *)

external __FUNCTION__ : string = "%loc_FUNCTION"
(** The path of the enclosing definition. *)

external __LOC_OF__ : 'a -> string * 'a = "%loc_LOC"
(** Pairs an expression with its place, as [__LOC__] gives it. *)

external __LINE_OF__ : 'a -> int * 'a = "%loc_LINE"
(** Pairs an expression with its line. *)

external __POS_OF__ : 'a -> (string * int * int * int) * 'a = "%loc_POS"
(** Pairs an expression with its place, as [__POS__] gives it. *)

external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
(** Passes the value on its left to the function on its right. *)

external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"
(** Passes the value on its right to the function on its left. *)

external ( ~- ) : int -> int = "%negint"
(** Negation. *)

external ( ~+ ) : int -> int = "%identity"
(** The number itself. *)

external succ : int -> int = "%succint"
(** One more. *)

external pred : int -> int = "%predint"
(** One less. *)

external ( + ) : int -> int -> int = "%addint"
(** Addition. *)

external ( - ) : int -> int -> int = "%subint"
(** Subtraction. *)

external ( * ) : int -> int -> int = "%mulint"
(** Multiplication. *)

external ( / ) : int -> int -> int = "%divint"
(** Division rounded towards zero; raises [Division_by_zero]. *)

external ( mod ) : int -> int -> int = "%modint"
(** The remainder of division, with the sign of the dividend; raises [Division_by_zero]. *)

val abs : int -> int
(** The absolute value; the least integer is its own. *)

val max_int : int
(** The greatest integer. *)

val min_int : int
(** The least integer. *)

external ( land ) : int -> int -> int = "%andint"
(** Bitwise and. *)

external ( lor ) : int -> int -> int = "%orint"
(** Bitwise or. *)

external ( lxor ) : int -> int -> int = "%xorint"
(** Bitwise exclusive or. *)

val lnot : int -> int
(** Inverts every bit. *)

external ( lsl ) : int -> int -> int = "%lslint"
(** Shifts left. *)

external ( lsr ) : int -> int -> int = "%lsrint"
(** Shifts right, filling with zeros. *)

external ( asr ) : int -> int -> int = "%asrint"
(** Shifts right, keeping the sign. *)

external ( ~-. ) : float -> float = "%negfloat"
(** Negation. *)

external ( ~+. ) : float -> float = "%identity"
(** The number itself. *)

external ( +. ) : float -> float -> float = "%addfloat"
(** Addition. *)

external ( -. ) : float -> float -> float = "%subfloat"
(** Subtraction. *)

external ( *. ) : float -> float -> float = "%mulfloat"
(** Multiplication. *)

external ( /. ) : float -> float -> float = "%divfloat"
(** Division. *)

external ( ** ) : float -> float -> float = "%c pow d d : d"
(** Raises to a power. *)

external sqrt : float -> float = "%sqrtfloat"
(** The square root. *)

external exp : float -> float = "%c exp d : d"
(** The exponential. *)

external log : float -> float = "%c log d : d"
(** The natural logarithm. *)

external log10 : float -> float = "%c log10 d : d"
(** The logarithm in base 10. *)

external expm1 : float -> float = "%c expm1 d : d"
(** [exp x -. 1.], accurate near zero. *)

external log1p : float -> float = "%c log1p d : d"
(** [log (1. +. x)], accurate near zero. *)

external cos : float -> float = "%c cos d : d"
(** The cosine of an angle in radians. *)

external sin : float -> float = "%c sin d : d"
(** The sine of an angle in radians. *)

external tan : float -> float = "%c tan d : d"
(** The tangent of an angle in radians. *)

external acos : float -> float = "%c acos d : d"
(** The inverse cosine, from 0 to pi. *)

external asin : float -> float = "%c asin d : d"
(** The inverse sine, from -pi/2 to pi/2. *)

external atan : float -> float = "%c atan d : d"
(** The inverse tangent, from -pi/2 to pi/2. *)

external atan2 : float -> float -> float = "%c atan2 d d : d"
(** [atan2 y x] is the angle of the point [(x, y)], from -pi to pi. *)

external hypot : float -> float -> float = "%c hypot d d : d"
(** The length of a vector with two coordinates, without needless overflow. *)

external cosh : float -> float = "%c cosh d : d"
(** The hyperbolic cosine. *)

external sinh : float -> float = "%c sinh d : d"
(** The hyperbolic sine. *)

external tanh : float -> float = "%c tanh d : d"
(** The hyperbolic tangent. *)

external acosh : float -> float = "%c acosh d : d"
(** The inverse hyperbolic cosine. *)

external asinh : float -> float = "%c asinh d : d"
(** The inverse hyperbolic sine. *)

external atanh : float -> float = "%c atanh d : d"
(** The inverse hyperbolic tangent. *)

external ceil : float -> float = "%ceilfloat"
(** Rounds up to a whole number. *)

external floor : float -> float = "%floorfloat"
(** Rounds down to a whole number. *)

external abs_float : float -> float = "%absfloat"
(** The absolute value. *)

external copysign : float -> float -> float = "%c copysign d d : d"
(** The magnitude of the first float with the sign of the second. *)

external mod_float : float -> float -> float = "%c fmod d d : d"
(** The remainder of division, with the sign of the dividend. *)

val frexp : float -> float * int
(** Splits into a fraction of magnitude at least 0.5 and under 1, and a power of two. *)

val ldexp : float -> int -> float
(** Multiplies by a power of two. *)

val modf : float -> float * float
(** The fractional part and the whole part. *)

external float : int -> float = "%floatofint"
(** The nearest float to an integer. *)

external float_of_int : int -> float = "%floatofint"
(** The nearest float to an integer. *)

external truncate : float -> int = "%intoffloat"
(** Drops the fraction; unspecified for a NaN or out of range. *)

external int_of_float : float -> int = "%intoffloat"
(** Drops the fraction; unspecified for a NaN or out of range. *)

val infinity : float
(** Positive infinity. *)

val neg_infinity : float
(** Negative infinity. *)

val nan : float
(** A quiet NaN. *)

val max_float : float
(** The greatest finite float. *)

val min_float : float
(** The least positive normal float. *)

val epsilon_float : float
(** The gap between 1 and the next float. *)

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan
(** The kinds of float. *)

val classify_float : float -> fpclass
(** Which kind a float is. *)

val ( ^ ) : string -> string -> string
(** Joins two strings. *)

external int_of_char : char -> int = "%identity"
(** The code of a character. *)

val char_of_int : int -> char
(** The character with a code; raises [Invalid_argument] outside 0 to 255. *)

external ignore : 'a -> unit = "%ignore"
(** Discards a value. *)

val string_of_bool : bool -> string
(** ["true"] or ["false"]. *)

val bool_of_string_opt : string -> bool option
(** Reads ["true"] or ["false"], or gives [None]. *)

val bool_of_string : string -> bool
(** Reads ["true"] or ["false"], or raises [Invalid_argument]. *)

val string_of_int : int -> string
(** The decimal form. *)

val int_of_string_opt : string -> int option
(** Like [int_of_string], with [None] for bad text. *)

val int_of_string : string -> int
(** Reads an integer, with an optional sign, base prefix and underscores; raises [Failure]. *)

val string_of_float : float -> string
(** A float literal of 12 significant digits. *)

val float_of_string_opt : string -> float option
(** Like [float_of_string], with [None] for bad text. *)

val float_of_string : string -> float
(** Reads a decimal or hexadecimal float; raises [Failure]. *)

external fst : 'a * 'b -> 'a = "%field0"
(** The first of a pair. *)

external snd : 'a * 'b -> 'b = "%field1"
(** The second of a pair. *)

val ( @ ) : 'a list -> 'a list -> 'a list
(** Joins two lists, sharing the second. *)

type in_channel
(** A buffered source of bytes. *)

type out_channel
(** A buffered sink of bytes. *)

val stdin : in_channel
(** Standard input. *)

val stdout : out_channel
(** Standard output. *)

val stderr : out_channel
(** Standard error. *)

val print_char : char -> unit
(** Writes a character to standard output. *)

val print_string : string -> unit
(** Writes a string to standard output. *)

val print_bytes : bytes -> unit
(** Writes bytes to standard output. *)

val print_int : int -> unit
(** Writes an integer to standard output. *)

val print_float : float -> unit
(** Writes a float to standard output, as [string_of_float] gives it. *)

val print_endline : string -> unit
(** Writes a line to standard output, and flushes. *)

val print_newline : unit -> unit
(** Ends the line on standard output, and flushes. *)

val prerr_char : char -> unit
(** Writes a character to standard error. *)

val prerr_string : string -> unit
(** Writes a string to standard error. *)

val prerr_bytes : bytes -> unit
(** Writes bytes to standard error. *)

val prerr_int : int -> unit
(** Writes an integer to standard error. *)

val prerr_float : float -> unit
(** Writes a float to standard error, as [string_of_float] gives it. *)

val prerr_endline : string -> unit
(** Writes a line to standard error, and flushes. *)

val prerr_newline : unit -> unit
(** Ends the line on standard error, and flushes. *)

val read_line : unit -> string
(** Flushes standard output, then reads a line of standard input; raises [End_of_file]. *)

val read_int_opt : unit -> int option
(** [read_line], then [int_of_string_opt]. *)

val read_int : unit -> int
(** [read_line], then [int_of_string]. *)

val read_float_opt : unit -> float option
(** [read_line], then [float_of_string_opt]. *)

val read_float : unit -> float
(** [read_line], then [float_of_string]. *)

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
(** How to open a file. *)

val open_out : string -> out_channel
(** Creates or empties a file, and opens it for writing. *)

val open_out_bin : string -> out_channel
(** The same as [open_out]. *)

val open_out_gen : open_flag list -> int -> string -> out_channel
(** Opens a file for writing, with flags and the permissions of a new file. *)

val flush : out_channel -> unit
(** Writes out what a channel has buffered. *)

val flush_all : unit -> unit
(** Flushes every open channel, ignoring errors. *)

val output_char : out_channel -> char -> unit
(** Writes a character. *)

val output_string : out_channel -> string -> unit
(** Writes a string. *)

val output_bytes : out_channel -> bytes -> unit
(** Writes bytes. *)

val output : out_channel -> bytes -> int -> int -> unit
(** Writes the range of bytes with a given start and length. *)

val output_substring : out_channel -> string -> int -> int -> unit
(** Writes the range of a string with a given start and length. *)

val output_byte : out_channel -> int -> unit
(** Writes the low eight bits of an integer. *)

val output_binary_int : out_channel -> int -> unit
(** Writes the low 32 bits of an integer, high byte first. *)

val output_value : out_channel -> 'a -> unit
(** Not supported: it needs marshalling. *)

val seek_out : out_channel -> int -> unit
(** Moves to a position in the file, for writing. *)

val pos_out : out_channel -> int
(** Where in the file the next byte will be written. *)

val out_channel_length : out_channel -> int
(** The size of the file, not counting what is still buffered. *)

val close_out : out_channel -> unit
(** Flushes and closes a channel; does nothing to a closed one. *)

val close_out_noerr : out_channel -> unit
(** Like [close_out], ignoring errors. *)

val set_binary_mode_out : out_channel -> bool -> unit
(** Does nothing: text and binary are the same on this system. *)

val open_in : string -> in_channel
(** Opens a file for reading. *)

val open_in_bin : string -> in_channel
(** The same as [open_in]. *)

val open_in_gen : open_flag list -> int -> string -> in_channel
(** Opens a file for reading, with flags and the permissions of a new file. *)

val input_char : in_channel -> char
(** Reads a character; raises [End_of_file]. *)

val input_line : in_channel -> string
(** Reads a line, less its newline; raises [End_of_file]. *)

val input : in_channel -> bytes -> int -> int -> int
(** Reads into part or all of a range and returns the count, which is 0 at the end of input. *)

val really_input : in_channel -> bytes -> int -> int -> unit
(** Fills a range of bytes; raises [End_of_file]. *)

val really_input_string : in_channel -> int -> string
(** Reads exactly that many characters; raises [End_of_file]. *)

val input_byte : in_channel -> int
(** Reads a character's code; raises [End_of_file]. *)

val input_binary_int : in_channel -> int
(** Reads a signed 32-bit integer, high byte first; raises [End_of_file]. *)

val input_value : in_channel -> 'a
(** Not supported: it needs marshalling. *)

val seek_in : in_channel -> int -> unit
(** Moves to a position in the file, for reading. *)

val pos_in : in_channel -> int
(** Where in the file the next byte will be read. *)

val in_channel_length : in_channel -> int
(** The size of the file. *)

val close_in : in_channel -> unit
(** Closes a channel; does nothing to a closed one. *)

val close_in_noerr : in_channel -> unit
(** Like [close_in], ignoring errors. *)

val set_binary_mode_in : in_channel -> bool -> unit
(** Does nothing: text and binary are the same on this system. *)

(** File positions as 64-bit integers. *)
module LargeFile : sig
  val seek_out : out_channel -> int64 -> unit
  (** Moves to a position in the file, for writing. *)

  val pos_out : out_channel -> int64
  (** Where in the file the next byte will be written. *)

  val out_channel_length : out_channel -> int64
  (** The size of the file, not counting what is still buffered. *)

  val seek_in : in_channel -> int64 -> unit
  (** Moves to a position in the file, for reading. *)

  val pos_in : in_channel -> int64
  (** Where in the file the next byte will be read. *)

  val in_channel_length : in_channel -> int64
  (** The size of the file. *)
end

type 'a ref = { mutable contents : 'a }
(** A mutable cell. *)

external ref : 'a -> 'a ref = "%makemutable"
(** A new cell. *)

external ( ! ) : 'a ref -> 'a = "%field0"
(** The contents of a cell. *)

external ( := ) : 'a ref -> 'a -> unit = "%setfield0"
(** Replaces the contents of a cell. *)

external incr : int ref -> unit = "%incr"
(** Adds one to a cell. *)

external decr : int ref -> unit = "%decr"
(** Takes one from a cell. *)

type ('a, 'b) result = Ok of 'a | Error of 'b
(** A value or an error. *)

type ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6
(** The type of a format string. *)

type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6

type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

val string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string
(** The text of a format. *)

external format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6 = "%identity"
(** Makes a string literal a format. *)

val ( ^^ ) : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('f, 'b, 'c, 'e, 'g, 'h) format6 -> ('a, 'b, 'c, 'd, 'g, 'h) format6
(** Joins two formats. *)

val exit : int -> 'a
(** Runs the [at_exit] functions, flushes every channel, and ends the process with a status. *)

val at_exit : (unit -> unit) -> unit
(** Registers a function to run once when the program ends; the latest runs first. *)

val valid_float_lexem : string -> string
(** Adds a point to a number that would read as an integer. *)

val unsafe_really_input : in_channel -> bytes -> int -> int -> unit
(** [really_input] with no bounds check. *)

val do_at_exit : unit -> unit
(** Runs the [at_exit] functions now, and flushes every channel. *)

val do_domain_local_at_exit : (unit -> unit) ref
(** What runs before the [at_exit] functions; [Domain] sets it. *)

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
