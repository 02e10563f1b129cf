(* An array is a window on bytes. Its kind and its layout are fixed by its type, so each match on
   them below is settled at compile time. *)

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

let float16 = Float16
let float32 = Float32
let float64 = Float64
let complex32 = Complex32
let complex64 = Complex64
let int8_signed = Int8_signed
let int8_unsigned = Int8_unsigned
let int16_signed = Int16_signed
let int16_unsigned = Int16_unsigned
let int = Int
let int32 = Int32
let int64 = Int64
let nativeint = Nativeint
let char = Char
let c_layout = C_layout
let fortran_layout = Fortran_layout

let[@inline] kind_size_in_bytes : type a b. (a, b) kind -> int = function
  | Int8_signed -> 1
  | Int8_unsigned -> 1
  | Char -> 1
  | Float16 -> 2
  | Int16_signed -> 2
  | Int16_unsigned -> 2
  | Float32 -> 4
  | Int32 -> 4
  | Float64 -> 8
  | Int64 -> 8
  | Int -> 8
  | Nativeint -> 8
  | Complex32 -> 8
  | Complex64 -> 16

let[@inline] first_index : type c. c layout -> int = function C_layout -> 0 | Fortran_layout -> 1

(* Elements *)

external get8 : bytes -> int -> int = "%bytes_unsafe_get"
external get16 : bytes -> int -> int = "%caml_bytes_get16u"
external get32 : bytes -> int -> int32 = "%caml_bytes_get32u"
external get64 : bytes -> int -> int64 = "%caml_bytes_get64u"
external set8 : bytes -> int -> int -> unit = "%bytes_unsafe_set"
external set16 : bytes -> int -> int -> unit = "%caml_bytes_set16u"
external set32 : bytes -> int -> int32 -> unit = "%caml_bytes_set32u"
external set64 : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"

let float_of_half bits =
  let exponent = (bits lsr 10) land 31 and fraction = bits land 1023 in
  let magnitude =
    if exponent = 31 then if fraction = 0 then infinity else nan
    else if exponent = 0 then ldexp (float fraction) (-24)
    else ldexp (float (1024 + fraction)) (exponent - 25)
  in
  if bits land 0x8000 = 0 then magnitude else -.magnitude

(* Rounds to single precision first, as OCaml does. *)
let half_of_float x =
  let single = Int32.bits_of_float x in
  let x = abs_float (Int32.float_of_bits single) in
  let magnitude =
    if x <> x then 0x7e00
    else if x >= 65520. then 0x7c00
    else
      let exponent = if x = 0. then -13 else max (-13) (snd (frexp x)) in
      (* Adding 2^52 rounds to the nearest integer, and a tie to the even one. *)
      ((exponent + 13) lsl 10) + int_of_float (ldexp x (11 - exponent) +. 0x1p52 -. 0x1p52)
  in
  if single < 0l then 0x8000 lor magnitude else magnitude

let[@inline] get_single data at = Int32.float_of_bits (get32 data at)
let[@inline] get_double data at = Int64.float_of_bits (get64 data at)
let[@inline] set_single data at x = set32 data at (Int32.bits_of_float x)
let[@inline] set_double data at x = set64 data at (Int64.bits_of_float x)

let[@inline] read : type a b. (a, b) kind -> bytes -> int -> a =
 fun kind data i ->
  match kind with
  | Float16 -> float_of_half (get16 data (2 * i))
  | Float32 -> get_single data (4 * i)
  | Float64 -> get_double data (8 * i)
  | Int8_signed -> (get8 data i lxor 0x80) - 0x80
  | Int8_unsigned -> get8 data i
  | Int16_signed -> (get16 data (2 * i) lxor 0x8000) - 0x8000
  | Int16_unsigned -> get16 data (2 * i)
  | Int32 -> get32 data (4 * i)
  | Int64 -> get64 data (8 * i)
  | Int -> Int64.to_int (get64 data (8 * i))
  | Nativeint -> Int64.to_nativeint (get64 data (8 * i))
  | Complex32 -> { re = get_single data (8 * i); im = get_single data ((8 * i) + 4) }
  | Complex64 -> { re = get_double data (16 * i); im = get_double data ((16 * i) + 8) }
  | Char -> Bytes.unsafe_get data i

let[@inline] write : type a b. (a, b) kind -> bytes -> int -> a -> unit =
 fun kind data i x ->
  match kind with
  | Float16 -> set16 data (2 * i) (half_of_float x)
  | Float32 -> set_single data (4 * i) x
  | Float64 -> set_double data (8 * i) x
  | Int8_signed -> set8 data i x
  | Int8_unsigned -> set8 data i x
  | Int16_signed -> set16 data (2 * i) x
  | Int16_unsigned -> set16 data (2 * i) x
  | Int32 -> set32 data (4 * i) x
  | Int64 -> set64 data (8 * i) x
  | Int -> set64 data (8 * i) (Int64.of_int x)
  | Nativeint -> set64 data (8 * i) (Int64.of_nativeint x)
  | Complex32 -> set_single data (8 * i) x.re; set_single data ((8 * i) + 4) x.im
  | Complex64 -> set_double data (16 * i) x.re; set_double data ((16 * i) + 8) x.im
  | Char -> Bytes.unsafe_set data i x

(* Windows *)

(* The attribute makes comparison and hashing look at the elements. They read these fields by position, as
   runtime/src/bigarray.rs lists them. *)
type ('a, 'b, 'c) window = {
  kind : ('a, 'b) kind;
  layout : 'c layout;
  dims : int array;
  dim1 : int;  (** The first three of [dims], one load away. *)
  dim2 : int;
  dim3 : int;
  data : bytes;
  offset : int;  (** In elements. *)
}
[@@mlcc.bigarray]

let window kind layout dims data offset =
  let dim i = if i < Array.length dims then dims.(i) else 0 in
  { kind; layout; dims; dim1 = dim 0; dim2 = dim 1; dim3 = dim 2; data; offset }

let[@inline] load a i = read a.kind a.data (a.offset + i)
let[@inline] store a i x = write a.kind a.data (a.offset + i) x
let product dims = Array.fold_left ( * ) 1 dims
let reversed dims = Array.init (Array.length dims) (fun i -> dims.(Array.length dims - 1 - i))

(* Puts dimensions or indices in order, from the one that varies most slowly; and back again. *)
let major_first layout dims = if first_index layout = 0 then dims else reversed dims

let[@inline] checked layout dim i =
  let i = i - first_index layout in
  if i < 0 || i >= dim then raise (Invalid_argument "index out of bounds") else i

(* The number of elements, or [max_int] if there are more than that. *)
let count_elements name dims =
  if Array.length dims > 16 then invalid_arg (name ^ ": bad number of dimensions");
  if Array.exists (fun dim -> dim < 0) dims then invalid_arg (name ^ ": negative dimension");
  Array.fold_left (fun count dim -> if dim > 0 && count > max_int / dim then max_int else count * dim) 1 dims

(* The position of a slice among those of its size, given its major indices. *)
let rank_of a indices =
  let dims = major_first a.layout a.dims and indices = major_first a.layout indices and rank = ref 0 in
  for i = 0 to Array.length indices - 1 do
    rank := (!rank * dims.(i)) + checked a.layout dims.(i) indices.(i)
  done;
  !rank

let slice a indices =
  let fixed = Array.length indices and rank = Array.length a.dims in
  if fixed > rank then invalid_arg "Bigarray.slice: too many indices";
  let dims = Array.sub a.dims (if first_index a.layout = 0 then fixed else 0) (rank - fixed) in
  window a.kind a.layout dims a.data (a.offset + (rank_of a indices * product dims))

let sub a start count =
  let start = start - first_index a.layout and dims = Array.copy (major_first a.layout a.dims) in
  if Array.length dims = 0 || start < 0 || count < 0 || start > dims.(0) - count then
    invalid_arg "Bigarray.sub: bad sub-array";
  dims.(0) <- 1;
  let skipped = start * product dims in
  dims.(0) <- count;
  window a.kind a.layout (major_first a.layout dims) a.data (a.offset + skipped)

let allocate kind layout dims =
  let count = count_elements "Bigarray.create" dims and size = kind_size_in_bytes kind in
  if count > Sys.max_string_length / size then raise Out_of_memory;
  window kind layout (Array.copy dims) (Bytes.create (count * size)) 0

module Common = struct
  type ('a, 'b, 'c) t = ('a, 'b, 'c) window

  let kind a = a.kind
  let layout a = a.layout
  let size_in_bytes a = product a.dims * kind_size_in_bytes a.kind

  let change_layout a layout =
    window a.kind layout (if first_index layout = first_index a.layout then a.dims else reversed a.dims) a.data a.offset

  let blit source target =
    if source.dims <> target.dims then invalid_arg "Bigarray.blit: dimension mismatch";
    let size = kind_size_in_bytes source.kind in
    Bytes.blit source.data (source.offset * size) target.data (target.offset * size) (size_in_bytes source)

  let fill a x =
    for i = 0 to product a.dims - 1 do
      store a i x
    done
end

module Genarray = struct
  include Common

  let create = allocate
  let num_dims a = Array.length a.dims
  let dims a = Array.copy a.dims
  let nth_dim a i = if i < 0 || i >= num_dims a then invalid_arg "Bigarray.dim" else a.dims.(i)

  let position name a indices =
    if Array.length indices <> num_dims a then invalid_arg (name ^ ": wrong number of indices") else rank_of a indices

  let get a indices = load a (position "Bigarray.get" a indices)
  let set a indices x = store a (position "Bigarray.set" a indices) x
  let sub_left = sub
  let sub_right = sub
  let slice_left = slice
  let slice_right = slice

  let init kind layout dims element =
    let a = create kind layout dims and first = first_index layout and rank = Array.length dims in
    let indices = Array.make rank first in
    let rec visit depth =
      if depth = rank then set a indices (element indices)
      else
        let axis = if first = 0 then depth else rank - 1 - depth in
        for i = first to first + a.dims.(axis) - 1 do
          indices.(axis) <- i;
          visit (depth + 1)
        done
    in
    visit 0;
    a
end

module Array0 = struct
  include Common

  let create kind layout = allocate kind layout [||]
  let get a = load a 0
  let set a x = store a 0 x

  let of_value kind layout x =
    let a = create kind layout in
    set a x;
    a

  let init = of_value
end

module Array1 = struct
  include Common

  let create kind layout dim = allocate kind layout [| dim |]
  let dim a = a.dim1
  let[@inline] get a i = load a (checked a.layout a.dim1 i)
  let[@inline] set a i x = store a (checked a.layout a.dim1 i) x
  let[@inline] unsafe_get a i = load a (i - first_index a.layout)
  let[@inline] unsafe_set a i x = store a (i - first_index a.layout) x
  let sub = sub
  let slice a i = slice a [| i |]

  let init kind layout dim element =
    let a = create kind layout dim in
    for i = 0 to dim - 1 do
      store a i (element (i + first_index layout))
    done;
    a

  let of_array kind layout elements = init kind layout (Array.length elements) (fun i -> elements.(i - first_index layout))
end

let[@inline] unchecked a i = i - first_index a.layout
let inner_length rows = if Array.length rows = 0 then 0 else Array.length rows.(0)
let all_of_length length rows = Array.for_all (fun row -> Array.length row = length) rows

module Array2 = struct
  include Common

  let create kind layout dim1 dim2 = allocate kind layout [| dim1; dim2 |]
  let dim1 a = a.dim1
  let dim2 a = a.dim2
  let[@inline] flatten a i j = if first_index a.layout = 0 then (i * a.dim2) + j else (j * a.dim1) + i
  let[@inline] position a i j = flatten a (checked a.layout a.dim1 i) (checked a.layout a.dim2 j)
  let[@inline] get a i j = load a (position a i j)
  let[@inline] set a i j x = store a (position a i j) x
  let[@inline] unsafe_get a i j = load a (flatten a (unchecked a i) (unchecked a j))
  let[@inline] unsafe_set a i j x = store a (flatten a (unchecked a i) (unchecked a j)) x
  let sub_left = sub
  let sub_right = sub
  let slice_left a i = slice a [| i |]
  let slice_right = slice_left

  let init kind layout dim1 dim2 element =
    let a = create kind layout dim1 dim2 in
    for at = 0 to (dim1 * dim2) - 1 do
      store a at
        (if first_index layout = 0 then element (at / dim2) (at mod dim2) else element ((at mod dim1) + 1) ((at / dim1) + 1))
    done;
    a

  let of_array kind layout rows =
    let first = first_index layout and dim2 = inner_length rows in
    if not (all_of_length dim2 rows) then invalid_arg "Bigarray.Array2.of_array: non-rectangular data";
    init kind layout (Array.length rows) dim2 (fun i j -> rows.(i - first).(j - first))
end

module Array3 = struct
  include Common

  let create kind layout dim1 dim2 dim3 = allocate kind layout [| dim1; dim2; dim3 |]
  let dim1 a = a.dim1
  let dim2 a = a.dim2
  let dim3 a = a.dim3

  let[@inline] flatten a i j k =
    if first_index a.layout = 0 then (((i * a.dim2) + j) * a.dim3) + k else (((k * a.dim2) + j) * a.dim1) + i

  let[@inline] position a i j k =
    flatten a (checked a.layout a.dim1 i) (checked a.layout a.dim2 j) (checked a.layout a.dim3 k)

  let[@inline] get a i j k = load a (position a i j k)
  let[@inline] set a i j k x = store a (position a i j k) x
  let[@inline] unsafe_get a i j k = load a (flatten a (unchecked a i) (unchecked a j) (unchecked a k))
  let[@inline] unsafe_set a i j k x = store a (flatten a (unchecked a i) (unchecked a j) (unchecked a k)) x
  let sub_left = sub
  let sub_right = sub
  let slice_left_1 a i j = slice a [| i; j |]
  let slice_right_1 = slice_left_1
  let slice_left_2 a i = slice a [| i |]
  let slice_right_2 = slice_left_2

  let init kind layout dim1 dim2 dim3 element =
    Genarray.init kind layout [| dim1; dim2; dim3 |] (fun at -> element at.(0) at.(1) at.(2))

  let of_array kind layout planes =
    let first = first_index layout and dim2 = inner_length planes in
    let dim3 = if dim2 = 0 then 0 else inner_length planes.(0) in
    if not (all_of_length dim2 planes && Array.for_all (all_of_length dim3) planes) then
      invalid_arg "Bigarray.Array3.of_array: non-cubic data";
    init kind layout (Array.length planes) dim2 dim3 (fun i j k -> planes.(i - first).(j - first).(k - first))
end

let genarray_of_array0 a = a
let genarray_of_array1 a = a
let genarray_of_array2 a = a
let genarray_of_array3 a = a
let of_rank rank name a = if Array.length a.dims = rank then a else invalid_arg name
let array0_of_genarray a = of_rank 0 "Bigarray.array0_of_genarray" a
let array1_of_genarray a = of_rank 1 "Bigarray.array1_of_genarray" a
let array2_of_genarray a = of_rank 2 "Bigarray.array2_of_genarray" a
let array3_of_genarray a = of_rank 3 "Bigarray.array3_of_genarray" a

let reshape a dims =
  if count_elements "Bigarray.reshape" dims <> product a.dims then invalid_arg "Bigarray.reshape: size mismatch";
  window a.kind a.layout (Array.copy dims) a.data a.offset

let reshape_0 a = reshape a [||]
let reshape_1 a dim = reshape a [| dim |]
let reshape_2 a dim1 dim2 = reshape a [| dim1; dim2 |]
let reshape_3 a dim1 dim2 dim3 = reshape a [| dim1; dim2; dim3 |]
