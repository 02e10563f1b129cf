(** Multi-dimensional arrays of numbers in packed form. *)

type float16_elt = Float16_elt
type float32_elt = Float32_elt
type float64_elt = Float64_elt
type int8_signed_elt = Int8_signed_elt
type int8_unsigned_elt = Int8_unsigned_elt
type int16_signed_elt = Int16_signed_elt
type int16_unsigned_elt = Int16_unsigned_elt
type int32_elt = Int32_elt
type int64_elt = Int64_elt
type int_elt = Int_elt
type nativeint_elt = Nativeint_elt
type complex32_elt = Complex32_elt
type complex64_elt = Complex64_elt

type ('a, 'b) kind =
  | Float32 : (float, float32_elt) kind
  | Float64 : (float, float64_elt) kind
  | Int8_signed : (int, int8_signed_elt) kind
  | Int8_unsigned : (int, int8_unsigned_elt) kind
  | Int16_signed : (int, int16_signed_elt) kind
  | Int16_unsigned : (int, int16_unsigned_elt) kind
  | Int32 : (int32, int32_elt) kind
  | Int64 : (int64, int64_elt) kind
  | Int : (int, int_elt) kind
  | Nativeint : (nativeint, nativeint_elt) kind
  | Complex32 : (Complex.t, complex32_elt) kind
  | Complex64 : (Complex.t, complex64_elt) kind
  | Char : (char, int8_unsigned_elt) kind
  | Float16 : (float, float16_elt) kind

type c_layout = C_layout_typ
type fortran_layout = Fortran_layout_typ
type 'a layout = C_layout : c_layout layout | Fortran_layout : fortran_layout layout

val float16 : (float, float16_elt) kind
(** Half-precision floats. *)

val float32 : (float, float32_elt) kind
(** Single-precision floats. *)

val float64 : (float, float64_elt) kind
(** Double-precision floats. *)

val complex32 : (Complex.t, complex32_elt) kind
(** Pairs of single-precision floats. *)

val complex64 : (Complex.t, complex64_elt) kind
(** Pairs of double-precision floats. *)

val int8_signed : (int, int8_signed_elt) kind
(** Integers from -128 to 127. *)

val int8_unsigned : (int, int8_unsigned_elt) kind
(** Integers from 0 to 255. *)

val int16_signed : (int, int16_signed_elt) kind
(** Integers from -32768 to 32767. *)

val int16_unsigned : (int, int16_unsigned_elt) kind
(** Integers from 0 to 65535. *)

val int : (int, int_elt) kind
(** OCaml's integers. *)

val int32 : (int32, int32_elt) kind
(** 32-bit integers. *)

val int64 : (int64, int64_elt) kind
(** 64-bit integers. *)

val nativeint : (nativeint, nativeint_elt) kind
(** Machine words. *)

val char : (char, int8_unsigned_elt) kind
(** Characters. *)

val kind_size_in_bytes : ('a, 'b) kind -> int
(** The size of one element. *)

val c_layout : c_layout layout
(** Indices start at 0, and the last varies fastest. *)

val fortran_layout : fortran_layout layout
(** Indices start at 1, and the first varies fastest. *)

(** Arrays of up to 16 dimensions. *)
module Genarray : sig
  type (!'a, !'b, !'c) t

  val create : ('a, 'b) kind -> 'c layout -> int array -> ('a, 'b, 'c) t
  (** A new array, whose elements are unspecified. *)

  val init : ('a, 'b) kind -> 'c layout -> int array -> (int array -> 'a) -> ('a, 'b, 'c) t
  (** A new array, with the element given for each index. *)

  val num_dims : ('a, 'b, 'c) t -> int
  (** The number of dimensions. *)

  val dims : ('a, 'b, 'c) t -> int array
  (** All the dimensions. *)

  val nth_dim : ('a, 'b, 'c) t -> int -> int
  (** One dimension, counting from 0. *)

  val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  (** The kind of the elements. *)

  val layout : ('a, 'b, 'c) t -> 'c layout
  (** The order of the elements. *)

  val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  (** The same elements in a layout; changing it reverses the dimensions. *)

  val size_in_bytes : ('a, 'b, 'c) t -> int
  (** The size of all the elements. *)

  val get : ('a, 'b, 'c) t -> int array -> 'a
  (** Reads an element. *)

  val set : ('a, 'b, 'c) t -> int array -> 'a -> unit
  (** Writes an element. *)

  val sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t
  (** A view of a range of the first dimension. *)

  val sub_right : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t
  (** A view of a range of the last dimension. *)

  val slice_left : ('a, 'b, c_layout) t -> int array -> ('a, 'b, c_layout) t
  (** A view with the first indices fixed. *)

  val slice_right : ('a, 'b, fortran_layout) t -> int array -> ('a, 'b, fortran_layout) t
  (** A view with the last indices fixed. *)

  val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  (** Copies all the elements into an array of the same dimensions. *)

  val fill : ('a, 'b, 'c) t -> 'a -> unit
  (** Sets all the elements. *)
end

(** Arrays of one element. *)
module Array0 : sig
  type (!'a, !'b, !'c) t

  val create : ('a, 'b) kind -> 'c layout -> ('a, 'b, 'c) t
  (** A new array, whose elements are unspecified. *)

  val init : ('a, 'b) kind -> 'c layout -> 'a -> ('a, 'b, 'c) t
  (** A new array, with the element given for each index. *)

  val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  (** The kind of the elements. *)

  val layout : ('a, 'b, 'c) t -> 'c layout
  (** The order of the elements. *)

  val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  (** The same elements in a layout; changing it reverses the dimensions. *)

  val size_in_bytes : ('a, 'b, 'c) t -> int
  (** The size of all the elements. *)

  val get : ('a, 'b, 'c) t -> 'a
  (** Reads an element. *)

  val set : ('a, 'b, 'c) t -> 'a -> unit
  (** Writes an element. *)

  val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  (** Copies all the elements into an array of the same dimensions. *)

  val fill : ('a, 'b, 'c) t -> 'a -> unit
  (** Sets all the elements. *)

  val of_value : ('a, 'b) kind -> 'c layout -> 'a -> ('a, 'b, 'c) t
  (** A new array that holds a value. *)
end

(** Vectors. *)
module Array1 : sig
  type (!'a, !'b, !'c) t

  val create : ('a, 'b) kind -> 'c layout -> int -> ('a, 'b, 'c) t
  (** A new array, whose elements are unspecified. *)

  val init : ('a, 'b) kind -> 'c layout -> int -> (int -> 'a) -> ('a, 'b, 'c) t
  (** A new array, with the element given for each index. *)

  val dim : ('a, 'b, 'c) t -> int
  (** The number of elements. *)

  val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  (** The kind of the elements. *)

  val layout : ('a, 'b, 'c) t -> 'c layout
  (** The order of the elements. *)

  val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  (** The same elements in a layout; changing it reverses the dimensions. *)

  val size_in_bytes : ('a, 'b, 'c) t -> int
  (** The size of all the elements. *)

  val get : ('a, 'b, 'c) t -> int -> 'a
  (** Reads an element. *)

  val set : ('a, 'b, 'c) t -> int -> 'a -> unit
  (** Writes an element. *)

  val sub : ('a, 'b, 'c) t -> int -> int -> ('a, 'b, 'c) t
  (** A view of so many elements from an index. *)

  val slice : ('a, 'b, 'c) t -> int -> ('a, 'b, 'c) Array0.t
  (** A view of one element. *)

  val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  (** Copies all the elements into an array of the same dimensions. *)

  val fill : ('a, 'b, 'c) t -> 'a -> unit
  (** Sets all the elements. *)

  val of_array : ('a, 'b) kind -> 'c layout -> 'a array -> ('a, 'b, 'c) t
  (** A copy of an ordinary array. *)

  val unsafe_get : ('a, 'b, 'c) t -> int -> 'a
  (** Reads an element without checking bounds. *)

  val unsafe_set : ('a, 'b, 'c) t -> int -> 'a -> unit
  (** Writes an element without checking bounds. *)
end

(** Matrices. *)
module Array2 : sig
  type (!'a, !'b, !'c) t

  val create : ('a, 'b) kind -> 'c layout -> int -> int -> ('a, 'b, 'c) t
  (** A new array, whose elements are unspecified. *)

  val init : ('a, 'b) kind -> 'c layout -> int -> int -> (int -> int -> 'a) -> ('a, 'b, 'c) t
  (** A new array, with the element given for each index. *)

  val dim1 : ('a, 'b, 'c) t -> int
  (** The first dimension. *)

  val dim2 : ('a, 'b, 'c) t -> int
  (** The second dimension. *)

  val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  (** The kind of the elements. *)

  val layout : ('a, 'b, 'c) t -> 'c layout
  (** The order of the elements. *)

  val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  (** The same elements in a layout; changing it reverses the dimensions. *)

  val size_in_bytes : ('a, 'b, 'c) t -> int
  (** The size of all the elements. *)

  val get : ('a, 'b, 'c) t -> int -> int -> 'a
  (** Reads an element. *)

  val set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit
  (** Writes an element. *)

  val sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t
  (** A view of a range of the first dimension. *)

  val sub_right : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t
  (** A view of a range of the last dimension. *)

  val slice_left : ('a, 'b, c_layout) t -> int -> ('a, 'b, c_layout) Array1.t
  (** A view with the first indices fixed. *)

  val slice_right : ('a, 'b, fortran_layout) t -> int -> ('a, 'b, fortran_layout) Array1.t
  (** A view with the last indices fixed. *)

  val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  (** Copies all the elements into an array of the same dimensions. *)

  val fill : ('a, 'b, 'c) t -> 'a -> unit
  (** Sets all the elements. *)

  val of_array : ('a, 'b) kind -> 'c layout -> 'a array array -> ('a, 'b, 'c) t
  (** A copy of an ordinary array. *)

  val unsafe_get : ('a, 'b, 'c) t -> int -> int -> 'a
  (** Reads an element without checking bounds. *)

  val unsafe_set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit
  (** Writes an element without checking bounds. *)
end

(** Arrays of three dimensions. *)
module Array3 : sig
  type (!'a, !'b, !'c) t

  val create : ('a, 'b) kind -> 'c layout -> int -> int -> int -> ('a, 'b, 'c) t
  (** A new array, whose elements are unspecified. *)

  val init : ('a, 'b) kind -> 'c layout -> int -> int -> int -> (int -> int -> int -> 'a) -> ('a, 'b, 'c) t
  (** A new array, with the element given for each index. *)

  val dim1 : ('a, 'b, 'c) t -> int
  (** The first dimension. *)

  val dim2 : ('a, 'b, 'c) t -> int
  (** The second dimension. *)

  val dim3 : ('a, 'b, 'c) t -> int
  (** The third dimension. *)

  val kind : ('a, 'b, 'c) t -> ('a, 'b) kind
  (** The kind of the elements. *)

  val layout : ('a, 'b, 'c) t -> 'c layout
  (** The order of the elements. *)

  val change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t
  (** The same elements in a layout; changing it reverses the dimensions. *)

  val size_in_bytes : ('a, 'b, 'c) t -> int
  (** The size of all the elements. *)

  val get : ('a, 'b, 'c) t -> int -> int -> int -> 'a
  (** Reads an element. *)

  val set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit
  (** Writes an element. *)

  val sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t
  (** A view of a range of the first dimension. *)

  val sub_right : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t
  (** A view of a range of the last dimension. *)

  val slice_left_1 : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) Array1.t
  (** A view with the first indices fixed. *)

  val slice_right_1 : ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) Array1.t
  (** A view with the last indices fixed. *)

  val slice_left_2 : ('a, 'b, c_layout) t -> int -> ('a, 'b, c_layout) Array2.t
  (** A view with the first indices fixed. *)

  val slice_right_2 : ('a, 'b, fortran_layout) t -> int -> ('a, 'b, fortran_layout) Array2.t
  (** A view with the last indices fixed. *)

  val blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit
  (** Copies all the elements into an array of the same dimensions. *)

  val fill : ('a, 'b, 'c) t -> 'a -> unit
  (** Sets all the elements. *)

  val of_array : ('a, 'b) kind -> 'c layout -> 'a array array array -> ('a, 'b, 'c) t
  (** A copy of an ordinary array. *)

  val unsafe_get : ('a, 'b, 'c) t -> int -> int -> int -> 'a
  (** Reads an element without checking bounds. *)

  val unsafe_set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit
  (** Writes an element without checking bounds. *)
end

val genarray_of_array0 : ('a, 'b, 'c) Array0.t -> ('a, 'b, 'c) Genarray.t
(** The same array, with its rank forgotten. *)

val genarray_of_array1 : ('a, 'b, 'c) Array1.t -> ('a, 'b, 'c) Genarray.t
(** The same array, with its rank forgotten. *)

val genarray_of_array2 : ('a, 'b, 'c) Array2.t -> ('a, 'b, 'c) Genarray.t
(** The same array, with its rank forgotten. *)

val genarray_of_array3 : ('a, 'b, 'c) Array3.t -> ('a, 'b, 'c) Genarray.t
(** The same array, with its rank forgotten. *)

val array0_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array0.t
(** The same array, if it has that rank. *)

val array1_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array1.t
(** The same array, if it has that rank. *)

val array2_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array2.t
(** The same array, if it has that rank. *)

val array3_of_genarray : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array3.t
(** The same array, if it has that rank. *)

val reshape : ('a, 'b, 'c) Genarray.t -> int array -> ('a, 'b, 'c) Genarray.t
(** The same elements under other dimensions. *)

val reshape_0 : ('a, 'b, 'c) Genarray.t -> ('a, 'b, 'c) Array0.t
(** The same elements under other dimensions. *)

val reshape_1 : ('a, 'b, 'c) Genarray.t -> int -> ('a, 'b, 'c) Array1.t
(** The same elements under other dimensions. *)

val reshape_2 : ('a, 'b, 'c) Genarray.t -> int -> int -> ('a, 'b, 'c) Array2.t
(** The same elements under other dimensions. *)

val reshape_3 : ('a, 'b, 'c) Genarray.t -> int -> int -> int -> ('a, 'b, 'c) Array3.t
(** The same elements under other dimensions. *)
