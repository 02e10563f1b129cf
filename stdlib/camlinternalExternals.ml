(** The C primitives of OCaml's runtime that a program may declare with [external], under their names. *)

let caml_power_float = ( ** )
let caml_sqrt_float = sqrt
let caml_exp_float = exp
let caml_log_float = log
let caml_log10_float = log10
let caml_expm1_float = expm1
let caml_log1p_float = log1p
let caml_cos_float = cos
let caml_sin_float = sin
let caml_tan_float = tan
let caml_acos_float = acos
let caml_asin_float = asin
let caml_atan_float = atan
let caml_atan2_float = atan2
let caml_hypot_float = hypot
let caml_cosh_float = cosh
let caml_sinh_float = sinh
let caml_tanh_float = tanh
let caml_acosh_float = acosh
let caml_asinh_float = asinh
let caml_atanh_float = atanh
let caml_ceil_float = ceil
let caml_floor_float = floor
let caml_copysign_float = copysign
let caml_fmod_float = mod_float
let caml_frexp_float = frexp
let caml_ldexp_float = ldexp
let caml_modf_float = modf
let caml_classify_float = classify_float
let caml_int_of_string = int_of_string
let caml_float_of_string = float_of_string

let caml_array_make = Array.make
let caml_array_create_float = Array.create_float
let caml_floatarray_create = Array.Floatarray.create

let caml_create_bytes = Bytes.create
let caml_blit_bytes = Bytes.unsafe_blit
let caml_blit_string = Bytes.unsafe_blit_string
let caml_fill_bytes = Bytes.unsafe_fill

let caml_int32_of_float = Int32.of_float
let caml_int32_to_float = Int32.to_float
let caml_int32_of_string = Int32.of_string
let caml_int32_bits_of_float = Int32.bits_of_float
let caml_int32_float_of_bits = Int32.float_of_bits

let caml_int64_of_float = Int64.of_float
let caml_int64_to_float = Int64.to_float
let caml_int64_of_string = Int64.of_string
let caml_int64_bits_of_float = Int64.bits_of_float
let caml_int64_float_of_bits = Int64.float_of_bits

let caml_nativeint_of_float = Nativeint.of_float
let caml_nativeint_to_float = Nativeint.to_float
let caml_nativeint_of_string = Nativeint.of_string

external caml_bswap16 : int -> int = "%bswap16"
external caml_int32_bswap : int32 -> int32 = "%bswap_int32"
external caml_int64_bswap : int64 -> int64 = "%bswap_int64"
external caml_nativeint_bswap : nativeint -> nativeint = "%bswap_native"

let caml_fma_float = Float.fma
let caml_cbrt_float = Float.cbrt
let caml_exp2_float = Float.exp2
let caml_log2_float = Float.log2
let caml_erf_float = Float.erf
let caml_erfc_float = Float.erfc
let caml_trunc_float = Float.trunc
let caml_round_float = Float.round
let caml_nextafter_float = Float.next_after
let caml_signbit_float = Float.sign_bit

let caml_sys_file_exists = Sys.file_exists
let caml_sys_is_directory = Sys.is_directory
let caml_sys_is_regular_file = Sys.is_regular_file
let caml_sys_remove = Sys.remove
let caml_sys_rename = Sys.rename
let caml_sys_getenv = Sys.getenv
let caml_sys_system_command = Sys.command
let caml_sys_time = Sys.time
let caml_sys_chdir = Sys.chdir
let caml_sys_mkdir = Sys.mkdir
let caml_sys_rmdir = Sys.rmdir
let caml_sys_getcwd = Sys.getcwd
let caml_sys_read_directory = Sys.readdir
let caml_runtime_variant = Sys.runtime_variant
let caml_runtime_parameters = Sys.runtime_parameters
let caml_install_signal_handler = Sys.signal

let caml_gc_stat = Gc.stat
let caml_gc_quick_stat = Gc.quick_stat
let caml_gc_counters = Gc.counters
let caml_gc_minor_words = Gc.minor_words
let caml_gc_get = Gc.get
let caml_gc_set = Gc.set
let caml_gc_minor = Gc.minor
let caml_gc_major_slice = Gc.major_slice
let caml_gc_major = Gc.major
let caml_gc_full_major = Gc.full_major
let caml_gc_compaction = Gc.compact
let caml_get_minor_free = Gc.get_minor_free

let caml_obj_tag = Obj.tag
let caml_obj_block = Obj.new_block
let caml_obj_dup = Obj.dup

let caml_make_vect = Array.make
let caml_make_float_vect = Array.create_float
let caml_array_sub = Array.sub
let caml_array_append = Array.append
let caml_array_concat = Array.concat
let caml_array_blit = Array.blit
let caml_array_fill = Array.fill
let caml_floatarray_make = Float.Array.make
let caml_floatarray_blit = Float.Array.blit
let caml_floatarray_get = Float.Array.get
let caml_floatarray_set = Float.Array.set
let caml_create_string = Bytes.create
let caml_ml_string_length = String.length
let caml_ml_bytes_length = Bytes.length
let caml_string_equal = String.equal
let caml_string_notequal a b = not (String.equal a b)
let caml_string_compare = String.compare
let caml_bytes_equal = Bytes.equal
let caml_bytes_compare = Bytes.compare
let caml_int_compare = Int.compare
let caml_float_compare = Float.compare
let caml_int32_compare = Int32.compare
let caml_int64_compare = Int64.compare
let caml_nativeint_compare = Nativeint.compare
let caml_compare = compare
let caml_equal = ( = )
let caml_notequal = ( <> )
let caml_lessthan = ( < )
let caml_lessequal = ( <= )
let caml_greaterthan = ( > )
let caml_greaterequal = ( >= )
let caml_hash = Hashtbl.seeded_hash_param
let caml_sys_exit status = CamlinternalChannel.exit status; raise Exit
let caml_sys_unsafe_getenv = Sys.getenv
let caml_sys_argv () = Sys.argv
let caml_sys_executable_name () = Sys.executable_name
let caml_ml_flush = flush
let caml_ml_output_char = output_char
let caml_ml_input_char = input_char
let caml_ml_open_descriptor_in = CamlinternalChannel.input_of_descriptor
let caml_ml_open_descriptor_out = CamlinternalChannel.output_of_descriptor
let caml_channel_descriptor (channel : CamlinternalChannel.t) = channel.fd
let caml_sys_isatty = Out_channel.isatty
let caml_sys_getenv_opt = Sys.getenv_opt
let caml_sys_close fd = ignore (CamlinternalChannel.close_descriptor fd)
let caml_md5_string text start count = CamlinternalMd5.digest (Bytes.unsafe_of_string text) start count
let caml_format_int = CamlinternalFormatParser.format_int
let caml_int32_format format n = CamlinternalFormatParser.format_bits 0xFFFF_FFFFL format (Int64.of_int32 n)
let caml_int64_format = CamlinternalFormatParser.format_bits (-1L)
let caml_nativeint_format format n = caml_int64_format format (Int64.of_nativeint n)
let caml_format_float = CamlinternalFormatParser.format_float
let caml_lex_engine = Lexing.engine
let caml_new_lex_engine = Lexing.new_engine
let caml_record_backtrace = Printexc.record_backtrace

(* The [%] primitives that are not built in, without the sign. *)

let word_size () = Sys.word_size
let int_size () = Sys.int_size
let max_wosize () = Sys.max_array_length
let big_endian () = Sys.big_endian
let ostype_unix () = Sys.unix
let ostype_win32 () = Sys.win32
let ostype_cygwin () = Sys.cygwin
let backend_type () = Sys.backend_type
let sys_argv = Sys.argv
let poll = Sys.poll_actions
let raise_with_backtrace = Printexc.raise_with_backtrace
let atomic_load = Atomic.get
let atomic_exchange = Atomic.exchange
let atomic_cas = Atomic.compare_and_set
let atomic_fetch_add = Atomic.fetch_and_add

(* Bigarrays, and little-endian integers in those of characters. *)

let caml_ba_ref_1 = Bigarray.Array1.get
let caml_ba_set_1 = Bigarray.Array1.set
let caml_ba_unsafe_ref_1 = Bigarray.Array1.unsafe_get
let caml_ba_unsafe_set_1 = Bigarray.Array1.unsafe_set
let caml_ba_ref_2 = Bigarray.Array2.get
let caml_ba_set_2 = Bigarray.Array2.set
let caml_ba_unsafe_ref_2 = Bigarray.Array2.unsafe_get
let caml_ba_unsafe_set_2 = Bigarray.Array2.unsafe_set
let caml_ba_ref_3 = Bigarray.Array3.get
let caml_ba_set_3 = Bigarray.Array3.set
let caml_ba_unsafe_ref_3 = Bigarray.Array3.unsafe_get
let caml_ba_unsafe_set_3 = Bigarray.Array3.unsafe_set
let caml_ba_dim_1 = Bigarray.Array1.dim

let load size (text : (char, _, Bigarray.c_layout) Bigarray.Array1.t) at =
  let n = ref 0L in
  for i = size - 1 downto 0 do n := Int64.(logor (shift_left !n 8) (of_int (Char.code text.{at + i}))) done;
  !n

let store size (text : (char, _, Bigarray.c_layout) Bigarray.Array1.t) at n =
  if CamlinternalBase.outside (Bigarray.Array1.dim text) at size then invalid_arg "index out of bounds";
  for i = 0 to size - 1 do text.{at + i} <- Char.chr (Int64.(to_int (shift_right n (8 * i))) land 255) done

let caml_bigstring_get16 text at = Int64.to_int (load 2 text at)
let caml_bigstring_get32 text at = Int64.to_int32 (load 4 text at)
let caml_bigstring_get64 text at = load 8 text at
let caml_bigstring_set16 text at n = store 2 text at (Int64.of_int n)
let caml_bigstring_set32 text at n = store 4 text at (Int64.of_int32 n)
let caml_bigstring_set64 text at n = store 8 text at n
let caml_bigstring_get16u = caml_bigstring_get16
let caml_bigstring_get32u = caml_bigstring_get32
let caml_bigstring_get64u = caml_bigstring_get64
let caml_bigstring_set16u = caml_bigstring_set16
let caml_bigstring_set32u = caml_bigstring_set32
let caml_bigstring_set64u = caml_bigstring_set64
