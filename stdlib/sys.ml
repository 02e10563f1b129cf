open CamlinternalBase

external opaque_identity : 'a -> 'a = "%opaque"
external argv_address : unit -> int = "%argv"
external peek64 : int -> int64 = "%peek64"
external int_of_int64 : int64 -> int = "%int64_to_int"
external get_int32 : bytes -> int -> int32 = "%caml_bytes_get32u"
external get_int64 : bytes -> int -> int64 = "%caml_bytes_get64u"
external c_readlink : string -> bytes -> int -> int = "%c readlink p p l : l"
external c_stat : string -> bytes -> int = "%c stat p p : i"
external c_unlink : string -> int = "%c unlink p : i"
external c_rename : string -> string -> int = "%c rename p p : i"
external c_getenv : string -> int = "%c getenv p : l"
external c_system : string -> int = "%c system p : i"
external c_clock_gettime : int -> bytes -> int = "%c clock_gettime i p : i"
external c_chdir : string -> int = "%c chdir p : i"
external c_mkdir : string -> int -> int = "%c mkdir p i : i"
external c_rmdir : string -> int = "%c rmdir p : i"
external c_getcwd : int -> int -> int = "%c getcwd l l : l"
external c_free : int -> unit = "%c free l : v"
external c_opendir : string -> int = "%c opendir p : l"
external c_readdir : int -> int = "%c readdir l : l"
external c_closedir : int -> int = "%c closedir l : i"
external c_signal_once : int -> int -> int = "%c sysv_signal i l : l"
external c_dlsym : int -> string -> int = "%c dlsym l p : l"

(* The command line and the environment *)

let argv =
  let pointer i = int_of_int64 (peek64 (argv_address () + (8 * i))) in
  let rec count n = if pointer n = 0 then n else count (n + 1) in
  Array.init (count 0) (fun i -> string_at (pointer i))

let executable_name =
  let path = bytes_create 4096 in
  let length = c_readlink "/proc/self/exe" path 4096 in
  if length < 0 then argv.(0) else as_string (bytes_sub path 0 length)

let getenv_opt name =
  let value = if is_c_safe name then c_getenv name else 0 in
  if value = 0 then None else Some (string_at value)

let getenv name = match getenv_opt name with Some value -> value | None -> raise Not_found

let command line =
  if not (is_c_safe line) then path_error line invalid_parameter;
  let status = c_system line in
  if status = -1 then path_error line (errno ());
  if status land 0x7f = 0 then (status lsr 8) land 0xff else 255

let time () =
  Ref.(!CamlinternalChannel.run_handlers) ();
  let process_time = 2 and moment = bytes_create 16 in
  ignore (c_clock_gettime process_time moment);
  let part at = float (int_of_int64 (get_int64 moment at)) in
  part 0 +. (part 8 /. 1e9)

(* Files *)

let on_path call path =
  check_path path;
  if call path < 0 then path_error path (errno ())

let stat_size = 144

let file_kind path =
  let status = bytes_create stat_size in
  on_path (fun path -> c_stat path status) path;
  int_of_int32 (get_int32 status 24) land 0o170000

let file_exists path = is_c_safe path && c_stat path (bytes_create stat_size) = 0
let is_directory path = file_kind path = 0o040000
let is_regular_file path = file_kind path = 0o100000
let remove path = on_path c_unlink path
let chdir path = on_path c_chdir path
let mkdir path permissions = on_path (fun path -> c_mkdir path permissions) path
let rmdir path = on_path c_rmdir path

let rename source target =
  check_path source;
  check_path target;
  if c_rename source target < 0 then system_error (errno ())

let getcwd () =
  let address = c_getcwd 0 0 in
  if address = 0 then system_error (errno ());
  let path = string_at address in
  c_free address;
  path

let readdir path =
  check_path path;
  let directory = c_opendir path and name_offset = 19 in
  if directory = 0 then path_error path (errno ());
  let rec names () =
    let entry = c_readdir directory in
    if entry = 0 then []
    else match string_at (entry + name_offset) with "." | ".." -> names () | name -> name :: names ()
  in
  let names = names () in
  ignore (c_closedir directory);
  Array.of_list names

(* The platform *)

type backend_type = Native | Bytecode | Other of string
type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }

let interactive = ref false
let os_type = "Unix"
let backend_type = Native
let unix = true
let win32 = false
let cygwin = false
let word_size = 64
let int_size = 63
let big_endian = false
let max_string_length = max_string_length
let max_array_length = max_array_length
let max_floatarray_length = max_array_length
let ocaml_version = "5.3.0"
let development_version = false
let ocaml_release = { major = 5; minor = 3; patchlevel = 0; extra = None }
let runtime_variant () = ""
let runtime_parameters () = ""
let runtime_warnings = ref false
let enable_runtime_warnings enabled = runtime_warnings := enabled
let runtime_warnings_enabled () = !runtime_warnings

(* Signals *)

type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

exception Break

let sigabrt = -1
let sigalrm = -2
let sigfpe = -3
let sighup = -4
let sigill = -5
let sigint = -6
let sigkill = -7
let sigpipe = -8
let sigquit = -9
let sigsegv = -10
let sigterm = -11
let sigusr1 = -12
let sigusr2 = -13
let sigchld = -14
let sigcont = -15
let sigstop = -16
let sigtstp = -17
let sigttin = -18
let sigttou = -19
let sigvtalrm = -20
let sigprof = -21
let sigbus = -22
let sigpoll = -23
let sigsys = -24
let sigtrap = -25
let sigurg = -26
let sigxcpu = -27
let sigxfsz = -28

(* OCaml code cannot run at the moment a signal arrives. So the system is given a harmless C function, for one
   delivery only, and finding the default action back in its place shows that the signal has come. *)

let default_action = 0
let ignoring_action = 1
let noting_action = c_dlsym 0 "getpid"
let behaviors = Array.make 65 Signal_default

let run_handlers () =
  let run number = function
    | Signal_handle handler when c_signal_once number noting_action = default_action ->
        handler (ocaml_signal number)
    | _ -> ()
  in
  Array.iteri run behaviors

let poll_actions () = Ref.(!CamlinternalChannel.run_handlers) ()

let signal number behavior =
  let number = system_signal number in
  if number <= 0 || number >= Array.length behaviors then invalid_arg "Sys.signal: unavailable signal";
  poll_actions ();
  let action =
    match behavior with
    | Signal_default -> default_action
    | Signal_ignore -> ignoring_action
    | Signal_handle _ -> Ref.(CamlinternalChannel.run_handlers := run_handlers); noting_action
  in
  let replaced = c_signal_once number action in
  if replaced = -1 then system_error (errno ());
  let previous = if replaced = ignoring_action then Signal_ignore else behaviors.(number) in
  behaviors.(number) <- behavior;
  previous

let set_signal number behavior = ignore (signal number behavior)
let catch_break enabled = set_signal sigint (if enabled then Signal_handle (fun _ -> raise Break) else Signal_default)

module Immediate64 = struct
  module type Non_immediate = sig
    type t
  end

  module type Immediate = sig
    type t [@@immediate]
  end

  module Make (Immediate : Immediate) (Non_immediate : Non_immediate) = struct
    type t = Immediate.t
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr

    let repr = Immediate
  end
end
