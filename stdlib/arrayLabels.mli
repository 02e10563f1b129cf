(** [Array] with labelled arguments. *)

type 'a t = 'a array

external length : 'a array -> int = "%array_length"
(** The number of elements. *)

external get : 'a array -> int -> 'a = "%array_safe_get"
(** The element at an index; raises [Invalid_argument] if there is none. *)

external set : 'a array -> int -> 'a -> unit = "%array_safe_set"
(** Replaces the element at an index; raises [Invalid_argument] if there is none. *)

val make : int -> 'a -> 'a array
(** The given number of copies of one element. *)

val create_float : int -> float array
(** An array of that many floats, whose values are unspecified. *)

val init : int -> f:(int -> 'a) -> 'a array
(** Builds the given number of elements by calling a function on each index, upwards from 0. *)

val make_matrix : dimx:int -> dimy:int -> 'a -> 'a array array
(** An array of rows, each a new array of copies of one element. *)

val init_matrix : dimx:int -> dimy:int -> f:(int -> int -> 'a) -> 'a array array
(** An array of rows, with each element computed from its row and column. *)

val append : 'a array -> 'a array -> 'a array
(** A new array with the elements of one, then another. *)

val concat : 'a array list -> 'a array
(** A new array with the elements of each in turn. *)

val sub : 'a array -> pos:int -> len:int -> 'a array
(** A copy of the range with a given start and length, which must be valid. *)

val copy : 'a array -> 'a array
(** A new container with the same elements. *)

val fill : 'a array -> pos:int -> len:int -> 'a -> unit
(** Stores one value throughout the range with a given start and length, which must be valid. *)

val blit : src:'a array -> src_pos:int -> dst:'a array -> dst_pos:int -> len:int -> unit
(** Copies a range: source, its start, target, its start, length. The ranges may overlap. *)

val to_list : 'a array -> 'a list
(** The elements as a list. *)

val of_list : 'a list -> 'a array
(** Collects the elements of a list. *)

val iter : f:('a -> unit) -> 'a array -> unit
(** Calls a function on each element, first to last. *)

val iteri : f:(int -> 'a -> unit) -> 'a array -> unit
(** Calls a function on each index and element, first to last. *)

val map : f:('a -> 'b) -> 'a array -> 'b array
(** Applies a function to each element, first to last, and collects the results. *)

val map_inplace : f:('a -> 'a) -> 'a array -> unit
(** Replaces each element by a function's result on it. *)

val mapi : f:(int -> 'a -> 'b) -> 'a array -> 'b array
(** Like [map], and passes the index too. *)

val mapi_inplace : f:(int -> 'a -> 'a) -> 'a array -> unit
(** Like [map_inplace], and passes the index too. *)

val fold_left : f:('acc -> 'a -> 'acc) -> init:'acc -> 'a array -> 'acc
(** Threads an accumulator through the elements, first to last. *)

val fold_left_map : f:('acc -> 'a -> 'acc * 'b) -> init:'acc -> 'a array -> 'acc * 'b array
(** Maps the elements while threading an accumulator. *)

val fold_right : f:('a -> 'acc -> 'acc) -> 'a array -> init:'acc -> 'acc
(** Threads an accumulator through the elements, last to first. *)

val iter2 : f:('a -> 'b -> unit) -> 'a array -> 'b array -> unit
(** Calls a function on corresponding elements; raises [Invalid_argument] if the lengths differ. *)

val map2 : f:('a -> 'b -> 'c) -> 'a array -> 'b array -> 'c array
(** Maps corresponding elements; raises [Invalid_argument] if the lengths differ. *)

val for_all : f:('a -> bool) -> 'a array -> bool
(** Whether every element passes a test; stops at the first that fails. *)

val exists : f:('a -> bool) -> 'a array -> bool
(** Whether some element passes a test; stops at the first that does. *)

val for_all2 : f:('a -> 'b -> bool) -> 'a array -> 'b array -> bool
(** Whether every pair of corresponding elements passes a test. *)

val exists2 : f:('a -> 'b -> bool) -> 'a array -> 'b array -> bool
(** Whether some pair of corresponding elements passes a test. *)

val mem : 'a -> set:'a array -> bool
(** Whether some element equals a value, by [compare]. *)

val memq : 'a -> set:'a array -> bool
(** Whether some element is physically a given value. *)

val find_opt : f:('a -> bool) -> 'a array -> 'a option
(** The first element that passes a test, if any. *)

val find_index : f:('a -> bool) -> 'a array -> int option
(** The position of the first element that passes a test, if any. *)

val find_map : f:('a -> 'b option) -> 'a array -> 'b option
(** The first [Some] that a function gives on the elements. *)

val find_mapi : f:(int -> 'a -> 'b option) -> 'a array -> 'b option
(** Like [find_map], and passes the index too. *)

val split : ('a * 'b) array -> 'a array * 'b array
(** The first components, and the second ones. *)

val combine : 'a array -> 'b array -> ('a * 'b) array
(** Pairs corresponding elements; raises [Invalid_argument] if the lengths differ. *)

val sort : cmp:('a -> 'a -> int) -> 'a array -> unit
(** Sorts upwards in place, by heap sort; equal elements may change order. *)

val stable_sort : cmp:('a -> 'a -> int) -> 'a array -> unit
(** Sorts upwards in place, keeping equal elements in order. *)

val fast_sort : cmp:('a -> 'a -> int) -> 'a array -> unit
(** The same as [stable_sort]. *)

val shuffle : rand:(int -> int) -> 'a array -> unit
(** Permutes in place; [rand n] must give a number from 0 to [n - 1]. *)

val to_seq : 'a array -> 'a Seq.t
(** The elements in order, on demand. *)

val to_seqi : 'a array -> (int * 'a) Seq.t
(** The indices and elements in order, on demand. *)

val of_seq : 'a Seq.t -> 'a array
(** Collects the elements of a sequence. *)

external unsafe_get : 'a array -> int -> 'a = "%array_unsafe_get"
(** [get] with no bounds check. *)

external unsafe_set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"
(** [set] with no bounds check. *)

(** The primitives behind [Float.Array]. *)
module Floatarray : sig
  val create : int -> floatarray
  (** An array of that many floats, whose values are unspecified. *)

  external length : floatarray -> int = "%floatarray_length"
  (** The number of elements. *)

  external get : floatarray -> int -> float = "%floatarray_safe_get"
  (** The element at an index; raises [Invalid_argument] if there is none. *)

  external set : floatarray -> int -> float -> unit = "%floatarray_safe_set"
  (** Replaces the element at an index; raises [Invalid_argument] if there is none. *)

  external unsafe_get : floatarray -> int -> float = "%floatarray_unsafe_get"
  (** [get] with no bounds check. *)

  external unsafe_set : floatarray -> int -> float -> unit = "%floatarray_unsafe_set"
  (** [set] with no bounds check. *)
end
