type t
type raw_data = nativeint

external repr : 'a -> t = "%identity"
external obj : t -> 'a = "%identity"
external magic : 'a -> 'b = "%identity"
external is_int : t -> bool = "%obj_is_int"
external tag : t -> int = "%obj_tag"
external size : t -> int = "%obj_size"
external field : t -> int -> t = "%obj_field"
external set_field : t -> int -> t -> unit = "%obj_set_field"
external block : int -> int -> t = "%obj_block"
external dup : t -> t = "%obj_dup"
external reachable_words : t -> int = "%unsupported Obj.reachable_words"
external raw_field : t -> int -> raw_data = "%unsupported Obj.raw_field"
external set_raw_field : t -> int -> raw_data -> unit = "%unsupported Obj.set_raw_field"
external add_offset : t -> int32 -> t = "%unsupported Obj.add_offset"
external with_tag : int -> t -> t = "%unsupported Obj.with_tag"

let is_block value = not (is_int value)
let double_field block i : float = obj (field block i)
let set_double_field block i (x : float) = set_field block i (repr x)
let first_non_constant_constructor_tag = 0
let last_non_constant_constructor_tag = 243
let forcing_tag = 244
let cont_tag = 245
let lazy_tag = 246
let closure_tag = 247
let object_tag = 248
let infix_tag = 249
let forward_tag = 250
let no_scan_tag = 251
let abstract_tag = 251
let string_tag = 252
let double_tag = 253
let double_array_tag = 254
let custom_tag = 255
let int_tag = 1000
let out_of_heap_tag = 1001
let unaligned_tag = 1002

let new_block tag size =
  if size < 0 || tag < 0 || tag >= custom_tag || (tag = string_tag && size = 0) || (tag = closure_tag && size < 2) then
    invalid_arg "Obj.new_block";
  if size > CamlinternalBase.max_array_length || not (CamlinternalBase.can_allocate (8 * size)) then raise Out_of_memory;
  if tag = string_tag then repr (CamlinternalBase.new_bytes ((8 * size) - 1))
  else if tag = double_array_tag then repr (Array.make size 0.)
  else block tag size

module Extension_constructor = struct
  type t = extension_constructor

  let of_val x : t =
    let value = repr x in
    let slot = if tag value < lazy_tag && size value > 0 then field value 0 else value in
    if tag slot = object_tag && tag (field slot 0) = string_tag then obj slot
    else invalid_arg "Obj.extension_constructor"

  let name (constructor : t) : string = obj (field (repr constructor) 0)
  let id (constructor : t) : int = obj (field (repr constructor) 1)
end

(* Keys and data are held strongly. *)
module Ephemeron = struct
  type obj_t = t
  type t = { keys : obj_t option array; mutable data : obj_t option }

  let max_ephe_length = CamlinternalBase.max_array_length - 2

  let create count =
    if count < 0 || count > max_ephe_length then invalid_arg "Obj.Ephemeron.create";
    { keys = Array.make count None; data = None }

  let length ephemeron = Array.length ephemeron.keys
  let checked name ephemeron i = if i < 0 || i >= length ephemeron then invalid_arg ("Obj.Ephemeron." ^ name) else i
  let copy = function Some value when tag value <> custom_tag -> Some (dup value) | other -> other
  let get_key ephemeron i = ephemeron.keys.(checked "get_key" ephemeron i)
  let get_key_copy ephemeron i = copy ephemeron.keys.(checked "get_key_copy" ephemeron i)
  let set_key ephemeron i key = ephemeron.keys.(checked "set_key" ephemeron i) <- Some key
  let unset_key ephemeron i = ephemeron.keys.(checked "unset_key" ephemeron i) <- None
  let check_key ephemeron i = ephemeron.keys.(checked "check_key" ephemeron i) != None

  let blit_key source from target start count =
    try Array.blit source.keys from target.keys start count
    with Invalid_argument _ -> invalid_arg "Obj.Ephemeron.blit_key"

  let get_data ephemeron = ephemeron.data
  let get_data_copy ephemeron = copy ephemeron.data
  let set_data ephemeron data = ephemeron.data <- Some data
  let unset_data ephemeron = ephemeron.data <- None
  let check_data ephemeron = ephemeron.data != None
  let blit_data source target = target.data <- source.data
end
