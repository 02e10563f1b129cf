type t = float
type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

external neg : float -> float = "%negfloat"
external abs : float -> float = "%absfloat"
external sqrt : float -> float = "%sqrtfloat"
external ceil : float -> float = "%ceilfloat"
external floor : float -> float = "%floorfloat"
external trunc : float -> float = "%truncfloat"
external add : float -> float -> float = "%addfloat"
external sub : float -> float -> float = "%subfloat"
external mul : float -> float -> float = "%mulfloat"
external div : float -> float -> float = "%divfloat"
external cbrt : float -> float = "%c cbrt d : d"
external exp : float -> float = "%c exp d : d"
external exp2 : float -> float = "%c exp2 d : d"
external log : float -> float = "%c log d : d"
external log10 : float -> float = "%c log10 d : d"
external log2 : float -> float = "%c log2 d : d"
external expm1 : float -> float = "%c expm1 d : d"
external log1p : float -> float = "%c log1p d : d"
external cos : float -> float = "%c cos d : d"
external sin : float -> float = "%c sin d : d"
external tan : float -> float = "%c tan d : d"
external acos : float -> float = "%c acos d : d"
external asin : float -> float = "%c asin d : d"
external atan : float -> float = "%c atan d : d"
external cosh : float -> float = "%c cosh d : d"
external sinh : float -> float = "%c sinh d : d"
external tanh : float -> float = "%c tanh d : d"
external acosh : float -> float = "%c acosh d : d"
external asinh : float -> float = "%c asinh d : d"
external atanh : float -> float = "%c atanh d : d"
external erf : float -> float = "%c erf d : d"
external erfc : float -> float = "%c erfc d : d"
external round : float -> float = "%c round d : d"
external rem : float -> float -> float = "%c fmod d d : d"
external pow : float -> float -> float = "%c pow d d : d"
external atan2 : float -> float -> float = "%c atan2 d d : d"
external hypot : float -> float -> float = "%c hypot d d : d"
external next_after : float -> float -> float = "%c nextafter d d : d"
external copy_sign : float -> float -> float = "%c copysign d d : d"
external fma : float -> float -> float -> float = "%c fma d d d : d"
external of_int : int -> float = "%floatofint"
external to_int : float -> int = "%intoffloat"
external bits : float -> int64 = "%int64_bits_of_float"
external of_bits : int64 -> float = "%int64_float_of_bits"
external hash_value : int -> int -> int -> float -> int = "%hash"

let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 3.141592653589793
let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
let quiet_nan = nan
let signaling_nan = of_bits 0x7ff0_0000_0000_0001L
let max_float = max_float
let min_float = min_float
let epsilon = epsilon_float
let succ x = next_after x infinity
let pred x = next_after x neg_infinity
let is_nan (x : t) = x <> x
let is_finite x = abs x < infinity
let is_infinite x = abs x = infinity
let is_integer x = is_finite x && trunc x = x
let sign_bit x = bits x < 0L
let of_string = float_of_string
let of_string_opt = float_of_string_opt
let to_string = string_of_float
let classify_float = classify_float
let frexp = frexp
let ldexp = ldexp
let modf = modf
let compare (a : t) b = compare a b
let equal a b = compare a b = 0
let seeded_hash seed x = hash_value 10 100 seed x
let hash x = seeded_hash 0 x

(* Whether [x] goes first, when neither is less: they are equal, zeros, or not both numbers. *)
let first_by_sign x y = sign_bit x && not (sign_bit y)

let min x y =
  if x < y then x
  else if y < x then y
  else if first_by_sign x y then if is_nan y then y else x
  else if is_nan x then x
  else y

let max x y =
  if x < y then y
  else if y < x then x
  else if first_by_sign x y then if is_nan x then x else y
  else if is_nan y then y
  else x

let min_max x y = if is_nan x || is_nan y then (nan, nan) else (min x y, max x y)
let min_num x y = if is_nan x then y else if is_nan y then x else min x y
let max_num x y = if is_nan x then y else if is_nan y then x else max x y
let min_max_num x y = (min_num x y, max_num x y)

(* A [floatarray] is a [float array] underneath. *)
module Array = struct
  type t = floatarray

  external wrap : float array -> t = "%identity"
  external unwrap : t -> float array = "%identity"
  external wrap_rows : float array array -> t array = "%identity"
  external unwrap_all : t list -> float array list = "%identity"
  external length : t -> int = "%floatarray_length"
  external get : t -> int -> float = "%floatarray_safe_get"
  external set : t -> int -> float -> unit = "%floatarray_safe_set"
  external unsafe_get : t -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : t -> int -> float -> unit = "%floatarray_unsafe_set"

  let[@inline] require holds name = if not holds then invalid_arg name
  let[@inline] within a start count = not (CamlinternalBase.outside (length a) start count)
  let create count = wrap (Array.create_float count)
  let make count x = wrap (Array.make count x)
  let[@inline] not_too_long count = require (count <= CamlinternalBase.max_array_length) "Float.Array.create"
  let init count f = require (count >= 0) "Float.Array.init"; not_too_long count; wrap (Array.init count f)

  let make_matrix rows columns x =
    require (columns >= 0) "Float.Array.make_matrix";
    wrap_rows (Array.make_matrix rows columns x)

  let init_matrix rows columns f =
    require (columns >= 0) "Float.Array.init_matrix";
    if rows > 0 then not_too_long columns;
    wrap_rows (Array.init_matrix rows columns f)

  let append a b = wrap (Array.append (unwrap a) (unwrap b))
  let concat arrays = wrap (Array.concat (unwrap_all arrays))
  let copy a = wrap (Array.copy (unwrap a))
  let sub a start count = require (within a start count) "Float.Array.sub"; wrap (Array.sub (unwrap a) start count)
  let fill a start count x = require (within a start count) "Float.Array.fill"; Array.fill (unwrap a) start count x

  let blit source from target start count =
    require (within source from count && within target start count) "Float.array.blit";
    Array.blit (unwrap source) from (unwrap target) start count

  let iter2 f a b =
    require (length a = length b) "Float.Array.iter2: arrays must have the same length";
    Array.iter2 f (unwrap a) (unwrap b)

  let map2 f a b =
    require (length a = length b) "Float.Array.map2: arrays must have the same length";
    wrap (Array.map2 f (unwrap a) (unwrap b))

  let to_list a = Array.to_list (unwrap a)
  let to_seq a = Array.to_seq (unwrap a)
  let to_seqi a = Array.to_seqi (unwrap a)
  let of_list list = wrap (Array.of_list list)
  let of_seq seq = wrap (Array.of_seq seq)
  let map f a = wrap (Array.map f (unwrap a))
  let mapi f a = wrap (Array.mapi f (unwrap a))
  let iter f a = Array.iter f (unwrap a)
  let iteri f a = Array.iteri f (unwrap a)
  let map_inplace f a = Array.map_inplace f (unwrap a)
  let mapi_inplace f a = Array.mapi_inplace f (unwrap a)
  let for_all f a = Array.for_all f (unwrap a)
  let exists f a = Array.exists f (unwrap a)
  let find_opt f a = Array.find_opt f (unwrap a)
  let find_index f a = Array.find_index f (unwrap a)
  let find_map f a = Array.find_map f (unwrap a)
  let find_mapi f a = Array.find_mapi f (unwrap a)
  let sort cmp a = Array.sort cmp (unwrap a)
  let stable_sort cmp a = Array.stable_sort cmp (unwrap a)
  let fast_sort cmp a = Array.fast_sort cmp (unwrap a)
  let map_to_array f a = Array.map f (unwrap a)
  let map_from_array f a = wrap (Array.map f a)
  let fold_left f acc a = Array.fold_left f acc (unwrap a)
  let fold_right f a acc = Array.fold_right f (unwrap a) acc
  let mem x a = Array.mem x (unwrap a)
  let mem_ieee x a = exists (fun y -> x = y) a

  let shuffle ~rand a =
    for i = length a - 1 downto 1 do
      let j = rand (i + 1) in
      let x = get a j in
      set a j (get a i);
      set a i x
    done
end

module ArrayLabels = struct
  include Array

  let init x ~f = init x f
  let make_matrix ~dimx ~dimy x = make_matrix dimx dimy x
  let init_matrix ~dimx ~dimy ~f = init_matrix dimx dimy f
  let sub x ~pos ~len = sub x pos len
  let fill x ~pos ~len y = fill x pos len y
  let blit ~src ~src_pos ~dst ~dst_pos ~len = blit src src_pos dst dst_pos len
  let iter ~f x = iter f x
  let iteri ~f x = iteri f x
  let map ~f x = map f x
  let map_inplace ~f x = map_inplace f x
  let mapi ~f x = mapi f x
  let mapi_inplace ~f x = mapi_inplace f x
  let fold_left ~f ~init x = fold_left f init x
  let fold_right ~f x ~init = fold_right f x init
  let iter2 ~f x y = iter2 f x y
  let map2 ~f x y = map2 f x y
  let for_all ~f x = for_all f x
  let exists ~f x = exists f x
  let mem x ~set = mem x set
  let mem_ieee x ~set = mem_ieee x set
  let find_opt ~f x = find_opt f x
  let find_index ~f x = find_index f x
  let find_map ~f x = find_map f x
  let find_mapi ~f x = find_mapi f x
  let sort ~cmp x = sort cmp x
  let stable_sort ~cmp x = stable_sort cmp x
  let fast_sort ~cmp x = fast_sort cmp x
  let map_to_array ~f x = map_to_array f x
  let map_from_array ~f x = map_from_array f x
end
