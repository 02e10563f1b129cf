(** IEEE 754 floats of double precision. *)

val zero : float
(** The number 0. *)

val one : float
(** The number 1. *)

val minus_one : float
(** The number -1. *)

external neg : float -> float = "%negfloat"
(** Negation. *)

external add : float -> float -> float = "%addfloat"
(** Addition. *)

external sub : float -> float -> float = "%subfloat"
(** Subtraction. *)

external mul : float -> float -> float = "%mulfloat"
(** Multiplication. *)

external div : float -> float -> float = "%divfloat"
(** Division. *)

external fma : float -> float -> float -> float = "%c fma d d d : d"
(** [fma x y z] is [x *. y +. z], rounded once. *)

external rem : float -> float -> float = "%c fmod d d : d"
(** The remainder of division, with the sign of the dividend. *)

val succ : float -> float
(** The next float upwards. *)

val pred : float -> float
(** The next float downwards. *)

external abs : float -> float = "%absfloat"
(** The absolute value. *)

val infinity : float
(** Positive infinity. *)

val neg_infinity : float
(** Negative infinity. *)

val nan : float
(** A quiet NaN. *)

val signaling_nan : float
(** A signalling NaN. *)

val quiet_nan : float
(** A quiet NaN. *)

val pi : float
(** The ratio of a circle's circumference to its diameter. *)

val max_float : float
(** The greatest finite float. *)

val min_float : float
(** The least positive normal float. *)

val epsilon : float
(** The gap between 1 and the next float. *)

val is_finite : float -> bool
(** Whether it is neither an infinity nor a NaN. *)

val is_infinite : float -> bool
(** Whether it is an infinity. *)

val is_nan : float -> bool
(** Whether it is a NaN. *)

val is_integer : float -> bool
(** Whether it is finite and whole. *)

external of_int : int -> float = "%floatofint"
(** The nearest float to an integer. *)

external to_int : float -> int = "%intoffloat"
(** Drops the fraction; unspecified for a NaN or out of range. *)

val of_string : string -> float
(** Reads a decimal or hexadecimal float; raises [Failure]. *)

val of_string_opt : string -> float option
(** Like [of_string], with [None] for bad text. *)

val to_string : float -> string
(** A float literal of 12 significant digits. *)

type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan
(** The kinds of float. *)

val classify_float : float -> fpclass
(** Which kind a float is. *)

external pow : float -> float -> float = "%c pow d d : d"
(** Raises to a power. *)

external sqrt : float -> float = "%sqrtfloat"
(** The square root. *)

external cbrt : float -> float = "%c cbrt d : d"
(** The cube root. *)

external exp : float -> float = "%c exp d : d"
(** The exponential. *)

external exp2 : float -> float = "%c exp2 d : d"
(** Two to a power. *)

external log : float -> float = "%c log d : d"
(** The natural logarithm. *)

external log10 : float -> float = "%c log10 d : d"
(** The logarithm in base 10. *)

external log2 : float -> float = "%c log2 d : d"
(** The logarithm in base 2. *)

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

external erf : float -> float = "%c erf d : d"
(** The error function. *)

external erfc : float -> float = "%c erfc d : d"
(** [1. -. erf x], accurate for large [x]. *)

external trunc : float -> float = "%truncfloat"
(** Rounds towards zero. *)

external round : float -> float = "%c round d : d"
(** Rounds to the nearest whole number, with halves away from zero. *)

external ceil : float -> float = "%ceilfloat"
(** Rounds up to a whole number. *)

external floor : float -> float = "%floorfloat"
(** Rounds down to a whole number. *)

external next_after : float -> float -> float = "%c nextafter d d : d"
(** The neighbour of the first float in the direction of the second. *)

external copy_sign : float -> float -> float = "%c copysign d d : d"
(** The magnitude of the first float with the sign of the second. *)

val sign_bit : float -> bool
(** Whether the sign is negative, for zeros and NaNs too. *)

val frexp : float -> float * int
(** Splits into a fraction of magnitude at least 0.5 and under 1, and a power of two. *)

val ldexp : float -> int -> float
(** Multiplies by a power of two. *)

val modf : float -> float * float
(** The fractional part and the whole part. *)

type t = float

val compare : t -> t -> int
(** A total order in which a NaN equals itself and precedes other floats. *)

val equal : t -> t -> bool
(** Equality by [compare]. *)

val min : t -> t -> t
(** The lesser, or a NaN if either is one; negative zero is below zero. *)

val max : float -> float -> float
(** The greater, or a NaN if either is one; negative zero is below zero. *)

val min_max : float -> float -> float * float
(** Both [min] and [max]. *)

val min_num : t -> t -> t
(** Like [min], but prefers a number to a NaN. *)

val max_num : t -> t -> t
(** Like [max], but prefers a number to a NaN. *)

val min_max_num : float -> float -> float * float
(** Both [min_num] and [max_num]. *)

val seeded_hash : int -> t -> int
(** The same as [Hashtbl.seeded_hash]. *)

val hash : t -> int
(** The same as [Hashtbl.hash]. *)

(** Arrays of floats. *)
module Array : sig
  type t = floatarray

  val length : t -> int
  (** The number of elements. *)

  val get : t -> int -> float
  (** The element at an index; raises [Invalid_argument] if there is none. *)

  val set : t -> int -> float -> unit
  (** Replaces the element at an index; raises [Invalid_argument] if there is none. *)

  val make : int -> float -> t
  (** The given number of copies of one element. *)

  val create : int -> t
  (** An array of that many floats, whose values are unspecified. *)

  val init : int -> (int -> float) -> t
  (** Builds the given number of elements by calling a function on each index, upwards from 0. *)

  val make_matrix : int -> int -> float -> t array
  (** An array of rows, each a new array of copies of one element. *)

  val init_matrix : int -> int -> (int -> int -> float) -> t array
  (** An array of rows, with each element computed from its row and column. *)

  val append : t -> t -> t
  (** A new array with the elements of one, then another. *)

  val concat : t list -> t
  (** A new array with the elements of each in turn. *)

  val sub : t -> int -> int -> t
  (** A copy of the range with a given start and length, which must be valid. *)

  val copy : t -> t
  (** A new container with the same elements. *)

  val fill : t -> int -> int -> float -> unit
  (** Stores one value throughout the range with a given start and length, which must be valid. *)

  val blit : t -> int -> t -> int -> int -> unit
  (** Copies a range: source, its start, target, its start, length. The ranges may overlap. *)

  val to_list : t -> float list
  (** The elements as a list. *)

  val of_list : float list -> t
  (** Collects the elements of a list. *)

  val iter : (float -> unit) -> t -> unit
  (** Calls a function on each element, first to last. *)

  val iteri : (int -> float -> unit) -> t -> unit
  (** Calls a function on each index and element, first to last. *)

  val map : (float -> float) -> t -> t
  (** Applies a function to each element, first to last, and collects the results. *)

  val map_inplace : (float -> float) -> t -> unit
  (** Replaces each element by a function's result on it. *)

  val mapi : (int -> float -> float) -> t -> t
  (** Like [map], and passes the index too. *)

  val mapi_inplace : (int -> float -> float) -> t -> unit
  (** Like [map_inplace], and passes the index too. *)

  val fold_left : ('acc -> float -> 'acc) -> 'acc -> t -> 'acc
  (** Threads an accumulator through the elements, first to last. *)

  val fold_right : (float -> 'acc -> 'acc) -> t -> 'acc -> 'acc
  (** Threads an accumulator through the elements, last to first. *)

  val iter2 : (float -> float -> unit) -> t -> t -> unit
  (** Calls a function on corresponding elements; raises [Invalid_argument] if the lengths differ. *)

  val map2 : (float -> float -> float) -> t -> t -> t
  (** Maps corresponding elements; raises [Invalid_argument] if the lengths differ. *)

  val for_all : (float -> bool) -> t -> bool
  (** Whether every element passes a test; stops at the first that fails. *)

  val exists : (float -> bool) -> t -> bool
  (** Whether some element passes a test; stops at the first that does. *)

  val mem : float -> t -> bool
  (** Whether some element equals a value, by [compare]. *)

  val mem_ieee : float -> t -> bool
  (** Like [mem], by [=], so a NaN is never found. *)

  val find_opt : (float -> bool) -> t -> float option
  (** The first element that passes a test, if any. *)

  val find_index : (float -> bool) -> t -> int option
  (** The position of the first element that passes a test, if any. *)

  val find_map : (float -> 'a option) -> t -> 'a option
  (** The first [Some] that a function gives on the elements. *)

  val find_mapi : (int -> float -> 'a option) -> t -> 'a option
  (** Like [find_map], and passes the index too. *)

  val sort : (float -> float -> int) -> t -> unit
  (** Sorts upwards in place, by heap sort; equal elements may change order. *)

  val stable_sort : (float -> float -> int) -> t -> unit
  (** Sorts upwards in place, keeping equal elements in order. *)

  val fast_sort : (float -> float -> int) -> t -> unit
  (** The same as [stable_sort]. *)

  val shuffle : rand:(int -> int) -> t -> unit
  (** Permutes in place; [rand n] must give a number from 0 to [n - 1]. *)

  val to_seq : t -> float Seq.t
  (** The elements in order, on demand. *)

  val to_seqi : t -> (int * float) Seq.t
  (** The indices and elements in order, on demand. *)

  val of_seq : float Seq.t -> t
  (** Collects the elements of a sequence. *)

  val map_to_array : (float -> 'a) -> t -> 'a array
  (** Like [map], to an ordinary array. *)

  val map_from_array : ('a -> float) -> 'a array -> t
  (** Like [map], from an ordinary array. *)

  external unsafe_get : t -> int -> float = "%floatarray_unsafe_get"
  (** [get] with no bounds check. *)

  external unsafe_set : t -> int -> float -> unit = "%floatarray_unsafe_set"
  (** [set] with no bounds check. *)
end

(** [Array] with labelled arguments. *)
module ArrayLabels : sig
  type t = floatarray

  val length : t -> int
  (** The number of elements. *)

  val get : t -> int -> float
  (** The element at an index; raises [Invalid_argument] if there is none. *)

  val set : t -> int -> float -> unit
  (** Replaces the element at an index; raises [Invalid_argument] if there is none. *)

  val make : int -> float -> t
  (** The given number of copies of one element. *)

  val create : int -> t
  (** An array of that many floats, whose values are unspecified. *)

  val init : int -> f:(int -> float) -> t
  (** Builds the given number of elements by calling a function on each index, upwards from 0. *)

  val make_matrix : dimx:int -> dimy:int -> float -> t array
  (** An array of rows, each a new array of copies of one element. *)

  val init_matrix : dimx:int -> dimy:int -> f:(int -> int -> float) -> t array
  (** An array of rows, with each element computed from its row and column. *)

  val append : t -> t -> t
  (** A new array with the elements of one, then another. *)

  val concat : t list -> t
  (** A new array with the elements of each in turn. *)

  val sub : t -> pos:int -> len:int -> t
  (** A copy of the range with a given start and length, which must be valid. *)

  val copy : t -> t
  (** A new container with the same elements. *)

  val fill : t -> pos:int -> len:int -> float -> unit
  (** Stores one value throughout the range with a given start and length, which must be valid. *)

  val blit : src:t -> src_pos:int -> dst:t -> dst_pos:int -> len:int -> unit
  (** Copies a range: source, its start, target, its start, length. The ranges may overlap. *)

  val to_list : t -> float list
  (** The elements as a list. *)

  val of_list : float list -> t
  (** Collects the elements of a list. *)

  val iter : f:(float -> unit) -> t -> unit
  (** Calls a function on each element, first to last. *)

  val iteri : f:(int -> float -> unit) -> t -> unit
  (** Calls a function on each index and element, first to last. *)

  val map : f:(float -> float) -> t -> t
  (** Applies a function to each element, first to last, and collects the results. *)

  val map_inplace : f:(float -> float) -> t -> unit
  (** Replaces each element by a function's result on it. *)

  val mapi : f:(int -> float -> float) -> t -> t
  (** Like [map], and passes the index too. *)

  val mapi_inplace : f:(int -> float -> float) -> t -> unit
  (** Like [map_inplace], and passes the index too. *)

  val fold_left : f:('acc -> float -> 'acc) -> init:'acc -> t -> 'acc
  (** Threads an accumulator through the elements, first to last. *)

  val fold_right : f:(float -> 'acc -> 'acc) -> t -> init:'acc -> 'acc
  (** Threads an accumulator through the elements, last to first. *)

  val iter2 : f:(float -> float -> unit) -> t -> t -> unit
  (** Calls a function on corresponding elements; raises [Invalid_argument] if the lengths differ. *)

  val map2 : f:(float -> float -> float) -> t -> t -> t
  (** Maps corresponding elements; raises [Invalid_argument] if the lengths differ. *)

  val for_all : f:(float -> bool) -> t -> bool
  (** Whether every element passes a test; stops at the first that fails. *)

  val exists : f:(float -> bool) -> t -> bool
  (** Whether some element passes a test; stops at the first that does. *)

  val mem : float -> set:t -> bool
  (** Whether some element equals a value, by [compare]. *)

  val mem_ieee : float -> set:t -> bool
  (** Like [mem], by [=], so a NaN is never found. *)

  val find_opt : f:(float -> bool) -> t -> float option
  (** The first element that passes a test, if any. *)

  val find_index : f:(float -> bool) -> t -> int option
  (** The position of the first element that passes a test, if any. *)

  val find_map : f:(float -> 'a option) -> t -> 'a option
  (** The first [Some] that a function gives on the elements. *)

  val find_mapi : f:(int -> float -> 'a option) -> t -> 'a option
  (** Like [find_map], and passes the index too. *)

  val sort : cmp:(float -> float -> int) -> t -> unit
  (** Sorts upwards in place, by heap sort; equal elements may change order. *)

  val stable_sort : cmp:(float -> float -> int) -> t -> unit
  (** Sorts upwards in place, keeping equal elements in order. *)

  val fast_sort : cmp:(float -> float -> int) -> t -> unit
  (** The same as [stable_sort]. *)

  val shuffle : rand:(int -> int) -> t -> unit
  (** Permutes in place; [rand n] must give a number from 0 to [n - 1]. *)

  val to_seq : t -> float Seq.t
  (** The elements in order, on demand. *)

  val to_seqi : t -> (int * float) Seq.t
  (** The indices and elements in order, on demand. *)

  val of_seq : float Seq.t -> t
  (** Collects the elements of a sequence. *)

  val map_to_array : f:(float -> 'a) -> t -> 'a array
  (** Like [map], to an ordinary array. *)

  val map_from_array : f:('a -> float) -> 'a array -> t
  (** Like [map], from an ordinary array. *)

  external unsafe_get : t -> int -> float = "%floatarray_unsafe_get"
  (** [get] with no bounds check. *)

  external unsafe_set : t -> int -> float -> unit = "%floatarray_unsafe_set"
  (** [set] with no bounds check. *)
end
