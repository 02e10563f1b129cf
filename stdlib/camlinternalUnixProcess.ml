(** The environment, signals and processes of [Unix]. *)

open CamlinternalUnixBase
open CamlinternalUnixFile

(* The environment *)

external c_dlsym : int -> string -> int = "%c dlsym l p : l"
external c_setenv : string -> string -> int -> int = "%c setenv p p i : i"

let environment () =
  let table = pointer_at (c_dlsym 0 "environ") in
  if table = 0 then [||] else strings_at table

let unsafe_environment = environment
let getenv = Sys.getenv
let unsafe_getenv = Sys.getenv

let putenv name value =
  if not (Base.is_c_safe name && Base.is_c_safe value) then fail EINVAL "putenv" name;
  check "putenv" name (c_setenv name value 1)

(* Signals *)

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

external c_kill : int -> int -> int = "%c kill i i : i"
external c_sigprocmask : int -> bytes -> bytes -> int = "%c sigprocmask i p p : i"
external c_sigpending : bytes -> int = "%c sigpending p : i"
external c_sigsuspend : bytes -> int = "%c sigsuspend p : i"

let signal_set members =
  let bits = List.map (fun signal -> Base.system_signal signal - 1) members in
  bit_set (List.filter (fun bit -> bit >= 0 && bit < 64) bits)

let signals_from call query =
  let set = structure 128 in
  check call "" (query set);
  List.rev_map (fun bit -> Base.ocaml_signal (bit + 1)) (List.filter (has_bit set) (List.init 64 Fun.id))

let kill pid signal =
  check "kill" "" (c_kill pid (Base.system_signal signal));
  Sys.poll_actions ()

let sigprocmask command members =
  let how = match command with SIG_BLOCK -> 0 | SIG_UNBLOCK -> 1 | SIG_SETMASK -> 2 in
  let before = signals_from "sigprocmask" (c_sigprocmask how (signal_set members)) in
  Sys.poll_actions ();
  before

let sigpending () = signals_from "sigpending" c_sigpending

let sigsuspend blocked =
  ignore (c_sigsuspend (signal_set blocked));
  Sys.poll_actions ()

let pause () = sigsuspend (sigprocmask SIG_BLOCK [])

(* Processes *)

type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int

type wait_flag = WNOHANG | WUNTRACED

external c_execv : string -> bytes -> int = "%c execv p p : i"
external c_execvp : string -> bytes -> int = "%c execvp p p : i"
external c_execve : string -> bytes -> bytes -> int = "%c execve p p p : i"
external c_execvpe : string -> bytes -> bytes -> int = "%c execvpe p p p : i"
external c_fork : unit -> int = "%c fork v : i"
external c_waitpid : int -> bytes -> int -> int = "%c waitpid i p i : i"
external c_exit : int -> unit = "%c _exit i : v"
external c_getpid : unit -> int = "%c getpid v : i"
external c_getppid : unit -> int = "%c getppid v : i"
external c_nice : int -> int = "%c nice i : i"
external c_setsid : unit -> int = "%c setsid v : i"
external c_new_actions : bytes -> int = "%c posix_spawn_file_actions_init p : i"
external c_add_dup2 : bytes -> int -> int -> int = "%c posix_spawn_file_actions_adddup2 p i i : i"
external c_add_close : bytes -> int -> int = "%c posix_spawn_file_actions_addclose p i : i"
external c_drop_actions : bytes -> int = "%c posix_spawn_file_actions_destroy p : i"
external c_spawn : bytes -> string -> bytes -> int -> bytes -> bytes -> int = "%c posix_spawnp p p p l p p : i"

let execute call path arguments exec =
  with_strings call arguments (fun arguments -> ignore (exec (safe call path) arguments); fail_errno call path)

let execute_in call path arguments variables exec =
  with_strings call variables (fun variables -> execute call path arguments (fun path arguments -> exec path arguments variables))

let execv path arguments = execute "execv" path arguments c_execv
let execvp path arguments = execute "execvp" path arguments c_execvp
let execve path arguments variables = execute_in "execve" path arguments variables c_execve
let execvpe path arguments variables = execute_in "execvpe" path arguments variables c_execvpe
let fork () = checked "fork" "" (c_fork ())
let _exit code = c_exit code; assert false
let getpid () = c_getpid ()
let getppid () = c_getppid ()
let setsid () = checked "setsid" "" (c_setsid ())

let nice increment =
  clear_errno ();
  let niceness = c_nice increment in
  if niceness = -1 && Base.errno () <> 0 then fail_errno "nice" "" else niceness

let wait_for call flags pid =
  let data = structure 4 in
  let pid = checked call "" (c_waitpid pid data (union (function WNOHANG -> 1 | WUNTRACED -> 2) flags)) in
  let detail = Bytes.get_uint8 data 1 in
  match Bytes.get_uint8 data 0 land 0x7f with
  | 0 -> (pid, WEXITED detail)
  | 0x7f -> (pid, WSTOPPED (Base.ocaml_signal detail))
  | signal -> (pid, WSIGNALED (Base.ocaml_signal signal))

let waitpid flags pid = wait_for "waitpid" flags pid
let wait () = wait_for "wait" [] (-1)
let await pid = snd (uninterrupted (fun () -> waitpid [] pid))

let create_process_env program arguments variables input output error =
  let call = "create_process" and pid = structure 4 and actions = structure 80 and spares = ref [] in
  (* A source that is itself a standard descriptor could be overwritten before it is used. *)
  let protect target source =
    if source >= 3 || source = target then source
    else (spares := duplicate_from 3 ~cloexec:true source :: !spares; List.hd !spares)
  in
  ignore (c_new_actions actions);
  Fun.protect ~finally:(fun () -> ignore (c_drop_actions actions); List.iter close !spares) @@ fun () ->
  let sources = List.mapi protect [ input; output; error ] in
  List.iteri (fun target source -> if source <> target then ignore (c_add_dup2 actions source target)) sources;
  List.iter (fun source -> if source >= 3 then ignore (c_add_close actions source)) (List.sort_uniq compare sources);
  with_strings call arguments @@ fun arguments ->
  with_strings call variables @@ fun variables ->
  match c_spawn pid (safe call program) actions 0 arguments variables with
  | 0 -> get_int pid 0
  | code -> fail (error_of_code code) call program

let create_process program arguments input output error =
  create_process_env program arguments (environment ()) input output error

let shell = "/bin/sh"
let shell_arguments command = [| shell; "-c"; command |]
let system command = await (create_process shell (shell_arguments command) stdin stdout stderr)

(* The children that are behind pipes, by the channels that reach them. *)
let children : (CamlinternalChannel.t list * int) list ref = ref []

(* Starts a child with a pipe for each of its standard descriptors in [piped], and returns our ends. *)
let open_child program arguments variables piped =
  let connect target =
    let reader, writer = pipe ~cloexec:true () in
    if target = stdin then (writer, (target, reader)) else (reader, (target, writer))
  in
  let ours, theirs = List.split (List.map connect piped) in
  let source target = Option.value (List.assoc_opt target theirs) ~default:target in
  Fun.protect ~finally:(fun () -> List.iter (fun (_, fd) -> close fd) theirs) @@ fun () ->
  match create_process_env program arguments variables (source stdin) (source stdout) (source stderr) with
  | exception failure -> List.iter close ours; raise failure
  | pid ->
      let channel target = CamlinternalChannel.(if target = stdin then output_of_descriptor else input_of_descriptor) in
      let channels = List.map2 channel piped ours in
      children := (channels, pid) :: !children;
      Array.of_list channels

let open_process_args_in program arguments = to_in_channel (open_child program arguments (environment ()) [ stdout ]).(0)
let open_process_args_out program arguments = to_out_channel (open_child program arguments (environment ()) [ stdin ]).(0)

let open_process_args program arguments =
  let ends = open_child program arguments (environment ()) [ stdout; stdin ] in
  (to_in_channel ends.(0), to_out_channel ends.(1))

let open_process_args_full program arguments variables =
  let ends = open_child program arguments variables [ stdout; stdin; stderr ] in
  (to_in_channel ends.(0), to_out_channel ends.(1), to_in_channel ends.(2))

let open_process_in command = open_process_args_in shell (shell_arguments command)
let open_process_out command = open_process_args_out shell (shell_arguments command)
let open_process command = open_process_args shell (shell_arguments command)
let open_process_full command variables = open_process_args_full shell (shell_arguments command) variables

let child call channels =
  match List.find_opt (fun (known, _) -> List.equal ( == ) known channels) !children with
  | Some (_, pid) -> pid
  | None -> fail EBADF call ""

let close_child call channels close_channels =
  let pid = child call channels in
  children := List.filter (fun (_, other) -> other <> pid) !children;
  close_channels ();
  await pid

let both (input, output) = [ of_in_channel input; of_out_channel output ]
let all_three (input, output, error) = [ of_in_channel input; of_out_channel output; of_in_channel error ]
let process_in_pid input = child "process_in_pid" [ of_in_channel input ]
let process_out_pid output = child "process_out_pid" [ of_out_channel output ]
let process_pid channels = child "process_pid" (both channels)
let process_full_pid channels = child "process_full_pid" (all_three channels)
let close_process_in input = close_child "close_process_in" [ of_in_channel input ] (fun () -> close_in input)
let close_process_out output = close_child "close_process_out" [ of_out_channel output ] (fun () -> close_out_noerr output)

let close_process ((input, output) as channels) =
  close_child "close_process" (both channels) (fun () -> close_in input; close_out_noerr output)

let close_process_full ((input, output, error) as channels) =
  close_child "close_process_full" (all_three channels) (fun () -> close_in input; close_out_noerr output; close_in error)
