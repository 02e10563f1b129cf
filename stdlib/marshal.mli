(** Serialisation, which is not supported: a program that reaches it does not build. *)

type extern_flags = No_sharing | Closures | Compat_32

val to_channel : out_channel -> 'a -> extern_flags list -> unit
(** Not supported. *)

external to_bytes : 'a -> extern_flags list -> bytes = "%unsupported marshalling"
(** Not supported. *)

external to_string : 'a -> extern_flags list -> string = "%unsupported marshalling"
(** Not supported. *)

val to_buffer : bytes -> int -> int -> 'a -> extern_flags list -> int
(** Not supported. *)

val from_channel : in_channel -> 'a
(** Not supported. *)

val from_bytes : bytes -> int -> 'a
(** Not supported. *)

val from_string : string -> int -> 'a
(** Not supported. *)

val header_size : int
(** The size of the header in OCaml's format. *)

val data_size : bytes -> int -> int
(** Not supported. *)

val total_size : bytes -> int -> int
(** Not supported. *)
