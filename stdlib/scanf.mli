(** Formatted input. *)

(** Sources of characters. *)
module Scanning : sig
  type in_channel
  type scanbuf = in_channel

  val stdin : in_channel
  (** Reads standard input. *)

  type file_name = string

  val open_in : file_name -> in_channel
  (** Reads a file, or standard input if the name is ["-"]. *)

  val open_in_bin : file_name -> in_channel
  (** The same as {!open_in}. *)

  val close_in : in_channel -> unit
  (** Closes the channel underneath, if there is one. *)

  val from_file : file_name -> in_channel
  (** The same as {!open_in}. *)

  val from_file_bin : string -> in_channel
  (** The same as {!open_in}. *)

  val from_string : string -> in_channel
  (** Reads a string. *)

  val from_function : (unit -> char) -> in_channel
  (** Reads what a function returns until it raises [End_of_file]. *)

  val from_channel : Stdlib.in_channel -> in_channel
  (** Reads a channel, in blocks. *)

  val end_of_input : in_channel -> bool
  (** Whether nothing is left to read. *)

  val beginning_of_input : in_channel -> bool
  (** Whether nothing has been read. *)

  val name_of_input : in_channel -> string
  (** The file's name, or a description of the source. *)
end

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c
(** Takes a format, its readers, and the function that receives the values. *)

type ('a, 'b, 'c, 'd) scanner_opt = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c
(** A scanner that returns [None] when the input does not match. *)

exception Scan_failure of string
(** The input does not match the format. *)

val bscanf : Scanning.in_channel -> ('a, 'b, 'c, 'd) scanner
(** Scans a source; raises [End_of_file] if it ends too soon. *)

val bscanf_opt : Scanning.in_channel -> ('a, 'b, 'c, 'd) scanner_opt
(** Scans a source, or returns [None]. *)

val sscanf : string -> ('a, 'b, 'c, 'd) scanner
(** Scans a string. *)

val sscanf_opt : string -> ('a, 'b, 'c, 'd) scanner_opt
(** Scans a string, or returns [None]. *)

val scanf : ('a, 'b, 'c, 'd) scanner
(** Scans standard input. *)

val scanf_opt : ('a, 'b, 'c, 'd) scanner_opt
(** Scans standard input, or returns [None]. *)

val kscanf : Scanning.in_channel -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
(** Scans a source, and hands a failure to the function. *)

val ksscanf : string -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
(** Scans a string, and hands a failure to the function. *)

val bscanf_format :
  Scanning.in_channel -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'g) -> 'g
(** Reads a quoted format that has the type of the given one. *)

val sscanf_format : string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'g) -> 'g
(** {!bscanf_format} on a string. *)

val format_from_string : string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6
(** Turns a string into a format that has the type of the given one. *)

val unescaped : string -> string
(** Undoes [String.escaped]. *)
