(** The primitives that the rest of the library is written with, and C's error codes and signal numbers. *)

[@@@mlcc.no_stdlib]

external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise_notrace"
external ( = ) : 'a -> 'a -> bool = "%equal"
external ( <> ) : 'a -> 'a -> bool = "%notequal"
external ( < ) : 'a -> 'a -> bool = "%lessthan"
external ( > ) : 'a -> 'a -> bool = "%greaterthan"
external ( <= ) : 'a -> 'a -> bool = "%lessequal"
external ( >= ) : 'a -> 'a -> bool = "%greaterequal"
external compare : 'a -> 'a -> int = "%compare"
external ( == ) : 'a -> 'a -> bool = "%eq"
external ( != ) : 'a -> 'a -> bool = "%noteq"
external not : bool -> bool = "%boolnot"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external ignore : 'a -> unit = "%ignore"
external ( ~- ) : int -> int = "%negint"
external ( + ) : int -> int -> int = "%addint"
external ( - ) : int -> int -> int = "%subint"
external ( * ) : int -> int -> int = "%mulint"
external ( / ) : int -> int -> int = "%divint"
external ( mod ) : int -> int -> int = "%modint"
external ( land ) : int -> int -> int = "%andint"
external ( lor ) : int -> int -> int = "%orint"
external ( lxor ) : int -> int -> int = "%xorint"
external ( lsl ) : int -> int -> int = "%lslint"
external ( lsr ) : int -> int -> int = "%lsrint"
external ( asr ) : int -> int -> int = "%asrint"
external ( ~-. ) : float -> float = "%negfloat"
external ( +. ) : float -> float -> float = "%addfloat"
external ( -. ) : float -> float -> float = "%subfloat"
external ( *. ) : float -> float -> float = "%mulfloat"
external ( /. ) : float -> float -> float = "%divfloat"
external float_of_int : int -> float = "%floatofint"
external int_of_float : float -> int = "%intoffloat"
external int_of_char : char -> int = "%identity"
external unsafe_char : int -> char = "%identity"

(** Apart, so that opening this unit does not hide [Stdlib.ref], which is a type of its own. *)
module Ref = struct
  type 'a ref = { mutable contents : 'a }

  external ref : 'a -> 'a ref = "%makemutable"
  external ( ! ) : 'a ref -> 'a = "%field0"
  external ( := ) : 'a ref -> 'a -> unit = "%setfield0"
  external incr : int ref -> unit = "%incr"
  external decr : int ref -> unit = "%decr"
end

let[@inline never] invalid_arg message = raise (Invalid_argument message)
let[@inline never] failwith message = raise (Failure message)
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b

(* Strings and bytes. None of these checks its bounds. *)

external string_length : string -> int = "%string_length"
external string_get : string -> int -> char = "%string_unsafe_get"
external string_blit : string -> int -> bytes -> int -> int -> unit = "%string_blit"
external bytes_length : bytes -> int = "%bytes_length"
external bytes_get : bytes -> int -> char = "%bytes_unsafe_get"
external bytes_set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external bytes_create : int -> bytes = "%bytes_create"
external bytes_blit : bytes -> int -> bytes -> int -> int -> unit = "%bytes_blit"
external as_string : bytes -> string = "%bytes_to_string"
external as_bytes : string -> bytes = "%bytes_of_string"
external can_allocate : int -> bool = "%can_allocate"

let max_string_length = 0x1ff_ffff_ffff_fff7
let max_array_length = 0x3f_ffff_ffff_ffff

(** The most bytes that a header can count. *)
let longest_bytes = 0x7fff_ffff

(** Whether [start] and [count] select no valid part of something [size] long. It cannot overflow. *)
let[@inline] outside size start count = start lor count < 0 || start > size - count

let[@inline never] check_bytes_length length =
  if length < 0 || length > max_string_length then invalid_arg "Bytes.create";
  if length > longest_bytes || not (can_allocate length) then raise Out_of_memory

(** Uninitialised bytes, of a length that is checked. *)
let[@inline] new_bytes length =
  if length lsr 24 <> 0 then check_bytes_length length;
  bytes_create length

let bytes_sub source start count =
  let part = bytes_create count in
  bytes_blit source start part 0 count;
  part

let ( ^ ) a b =
  let left = string_length a and right = string_length b in
  let joined = new_bytes (left + right) in
  string_blit a 0 joined 0 left;
  string_blit b 0 joined left right;
  as_string joined

(* C strings and error codes. *)

external peek32 : int -> int32 = "%peek32"
external int_of_int32 : int32 -> int = "%int32_to_int"
external errno_address : unit -> int = "%c __errno_location v : l"
external strerror : int -> int = "%c strerror i : l"
external strlen : int -> int = "%c strlen l : l"
external strlen_of_string : string -> int = "%c strlen p : l"
external copy_from_c : bytes -> int -> int -> int = "%c memcpy p l l : l"

(** A copy of the C string at an address. *)
let string_at address =
  let length = strlen address in
  let copy = bytes_create length in
  ignore (copy_from_c copy address length);
  as_string copy

(** Whether C would see the whole string: it has no zero byte. *)
let is_c_safe text = strlen_of_string text = string_length text

let errno () = int_of_int32 (peek32 (errno_address ()))
let error_text code = string_at (strerror code)
let no_such_file = 2
let interrupted = 4
let bad_descriptor = 9
let would_block = 11
let invalid_parameter = 22
let broken_pipe = 32
let system_error code = raise (Sys_error (error_text code))
let path_error path code = raise (Sys_error (path ^ ": " ^ error_text code))
let check_path path = if not (is_c_safe path) then path_error path no_such_file

(* Signals. OCaml numbers those that it knows -1, -2 and so on, and any other as the system does. *)

(** Linux's numbers for the known signals, a byte each. *)
let known_signals =
  "\006\014\008\001\004\002\009\013\003\011\015\010\012\017\018\019\020\021\022\026\027\007\029\031\005\023\024\025"

let system_signal signal =
  if outside (string_length known_signals) (-1 - signal) 1 then signal
  else int_of_char (string_get known_signals (-1 - signal))

let ocaml_signal number =
  let rec from signal =
    if signal < -string_length known_signals then number
    else if system_signal signal = number then signal
    else from (signal - 1)
  in
  from (-1)
