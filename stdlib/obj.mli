(** The representation of values. Nothing here is type-safe. *)

type t

type raw_data = nativeint

external repr : 'a -> t = "%identity"
(** Forgets the type of a value. *)

external obj : t -> 'a = "%identity"
(** Gives a value a type, unchecked. *)

external magic : 'a -> 'b = "%identity"
(** Changes the type of a value, unchecked. *)

val is_block : t -> bool
(** Whether a value is in memory, not an immediate. *)

external is_int : t -> bool = "%obj_is_int"
(** Whether a value is an immediate. *)

external tag : t -> int = "%obj_tag"
(** The tag that OCaml gives a value. *)

external size : t -> int = "%obj_size"
(** The number of fields in a block. *)

external reachable_words : t -> int = "%unsupported Obj.reachable_words"
(** Not supported: it depends on OCaml's layout. *)

external field : t -> int -> t = "%obj_field"
(** A field of a block. *)

external set_field : t -> int -> t -> unit = "%obj_set_field"
(** Overwrites a field of a block. *)

val double_field : t -> int -> float
(** A float field of a block. *)

val set_double_field : t -> int -> float -> unit
(** Overwrites a float field of a block. *)

external raw_field : t -> int -> raw_data = "%unsupported Obj.raw_field"
(** Not supported: it depends on OCaml's layout. *)

external set_raw_field : t -> int -> raw_data -> unit = "%unsupported Obj.set_raw_field"
(** Not supported: it depends on OCaml's layout. *)

val new_block : int -> int -> t
(** A block with a tag and a number of fields. *)

external dup : t -> t = "%obj_dup"
(** A shallow copy. *)

external add_offset : t -> Int32.t -> t = "%unsupported Obj.add_offset"
(** Not supported: it depends on OCaml's layout. *)

external with_tag : int -> t -> t = "%unsupported Obj.with_tag"
(** Not supported: it depends on OCaml's layout. *)

val first_non_constant_constructor_tag : int
(** The least tag of a constructor with arguments. *)

val last_non_constant_constructor_tag : int
(** The greatest tag of a constructor with arguments. *)

val forcing_tag : int
(** OCaml's tag for a suspension that is running. *)

val cont_tag : int
(** OCaml's tag for a continuation. *)

val lazy_tag : int
(** The tag of a suspension that has not run. *)

val closure_tag : int
(** The tag of a function. *)

val object_tag : int
(** The tag of an object or an extension constructor. *)

val infix_tag : int
(** OCaml's tag for one of several recursive functions. *)

val forward_tag : int
(** The tag of a suspension that has run. *)

val no_scan_tag : int
(** The least tag of blocks that hold no values. *)

val abstract_tag : int
(** OCaml's tag for raw data. *)

val string_tag : int
(** The tag of strings and bytes. *)

val double_tag : int
(** The tag of a float. *)

val double_array_tag : int
(** The tag of an array or a record of floats. *)

val custom_tag : int
(** The tag of an [int32], an [int64] or a [nativeint]. *)

val int_tag : int
(** What [tag] gives for an immediate. *)

val out_of_heap_tag : int
(** OCaml's tag for a pointer outside the heap. *)

val unaligned_tag : int
(** OCaml's tag for a misaligned pointer. *)

module Extension_constructor : sig
  type t = extension_constructor

  val of_val : 'a -> t
  (** The constructor of a value of an extensible type; raises [Invalid_argument] on other values. *)

  val name : t -> string
  (** The constructor's name. *)

  val id : t -> int
  (** A number that is unique to the constructor. *)
end

(** Keys with a datum. All are held strongly, so none is ever cleared. *)
module Ephemeron : sig
  type obj_t = t

  type t

  val create : int -> t
  (** An ephemeron with room for that many keys. *)

  val length : t -> int
  (** The number of places for keys. *)

  val get_key : t -> int -> obj_t option
  (** The key at an index, if set. *)

  val get_key_copy : t -> int -> obj_t option
  (** A shallow copy of the key at an index, if set. *)

  val set_key : t -> int -> obj_t -> unit
  (** Sets the key at an index. *)

  val unset_key : t -> int -> unit
  (** Clears the key at an index. *)

  val check_key : t -> int -> bool
  (** Whether the key at an index is set. *)

  val blit_key : t -> int -> t -> int -> int -> unit
  (** Copies a range of keys: source, its start, target, its start, length. *)

  val get_data : t -> obj_t option
  (** The datum, if set. *)

  val get_data_copy : t -> obj_t option
  (** A shallow copy of the datum, if set. *)

  val set_data : t -> obj_t -> unit
  (** Sets the datum. *)

  val unset_data : t -> unit
  (** Clears the datum. *)

  val check_data : t -> bool
  (** Whether the datum is set. *)

  val blit_data : t -> t -> unit
  (** Copies the datum of the first to the second. *)

  val max_ephe_length : int
  (** The greatest number of keys. *)
end
