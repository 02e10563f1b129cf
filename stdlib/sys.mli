(** The process, the file system and the platform. Failures raise [Sys_error]. *)

val argv : string array
(** The command line, starting with the program's name. *)

val executable_name : string
(** The path of the running program. *)

val file_exists : string -> bool
(** Whether a path leads anywhere. *)

val is_directory : string -> bool
(** Whether an existing path is a directory. *)

val is_regular_file : string -> bool
(** Whether an existing path is an ordinary file. *)

val remove : string -> unit
(** Deletes a file. *)

val rename : string -> string -> unit
(** Moves a file or directory. *)

val getenv : string -> string
(** The value of an environment variable; raises [Not_found]. *)

val getenv_opt : string -> string option
(** The value of an environment variable, if it is set. *)

val command : string -> int
(** Runs a shell command and returns its status. *)

val time : unit -> float
(** The processor time used so far, in seconds. *)

val chdir : string -> unit
(** Changes the working directory. *)

val mkdir : string -> int -> unit
(** Creates a directory with the given permissions. *)

val rmdir : string -> unit
(** Deletes an empty directory. *)

val getcwd : unit -> string
(** The working directory. *)

val readdir : string -> string array
(** The names in a directory, less the two dots entries, in no set order. *)

val interactive : bool ref
(** Whether this is an interactive session. *)

val os_type : string
(** Always ["Unix"]. *)

type backend_type = Native | Bytecode | Other of string

val backend_type : backend_type
(** Always [Native]. *)

val unix : bool
(** Always true. *)

val win32 : bool
(** Always false. *)

val cygwin : bool
(** Always false. *)

val word_size : int
(** The bits in a machine word: 64. *)

val int_size : int
(** The bits in an [int]: 63. *)

val big_endian : bool
(** Whether the high byte of a number comes first: false. *)

val max_string_length : int
(** The greatest length of a string. *)

val max_array_length : int
(** The greatest length of an array. *)

val max_floatarray_length : int
(** The greatest length of a [floatarray]. *)

val runtime_variant : unit -> string
(** Empty: there is one runtime. *)

val runtime_parameters : unit -> string
(** Empty: the runtime takes none of OCaml's parameters. *)

val poll_actions : unit -> unit
(** Runs the handlers of the signals that have arrived. *)

type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

val signal : int -> signal_behavior -> signal_behavior
(** Sets the response to a signal and returns the last. A handler runs at the next flush, read or poll. *)

val set_signal : int -> signal_behavior -> unit
(** Like [signal], with no result. *)

val sigabrt : int
(** The process aborted. *)

val sigalrm : int
(** A timer expired. *)

val sigfpe : int
(** An arithmetic fault. *)

val sighup : int
(** The terminal hung up. *)

val sigill : int
(** An illegal instruction. *)

val sigint : int
(** An interrupt from the keyboard. *)

val sigkill : int
(** Termination that cannot be ignored. *)

val sigpipe : int
(** A write to a pipe with no reader. *)

val sigquit : int
(** A quit from the keyboard. *)

val sigsegv : int
(** A bad memory access. *)

val sigterm : int
(** A request to end. *)

val sigusr1 : int
(** The first signal left to applications. *)

val sigusr2 : int
(** The second signal left to applications. *)

val sigchld : int
(** A child process stopped or ended. *)

val sigcont : int
(** A request to resume. *)

val sigstop : int
(** A stop that cannot be ignored. *)

val sigtstp : int
(** A stop from the keyboard. *)

val sigttin : int
(** A background read of the terminal. *)

val sigttou : int
(** A background write to the terminal. *)

val sigvtalrm : int
(** A timer of processor time expired. *)

val sigprof : int
(** The profiling timer expired. *)

val sigbus : int
(** A bus error. *)

val sigpoll : int
(** An event on a polled descriptor. *)

val sigsys : int
(** A bad system call. *)

val sigtrap : int
(** A breakpoint. *)

val sigurg : int
(** Urgent data on a socket. *)

val sigxcpu : int
(** The limit on processor time was passed. *)

val sigxfsz : int
(** The limit on file size was passed. *)

exception Break

val catch_break : bool -> unit
(** Sets the handler of [sigint] to raise [Break], or back to the default; see [signal]. *)

val ocaml_version : string
(** The version of OCaml that is implemented. *)

val development_version : bool
(** Always false. *)

type extra_prefix = Plus | Tilde

type extra_info = extra_prefix * string

type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }

val ocaml_release : ocaml_release_info
(** [ocaml_version] in parts. *)

val enable_runtime_warnings : bool -> unit
(** Sets a flag; the runtime has no warnings. *)

val runtime_warnings_enabled : unit -> bool
(** The flag that [enable_runtime_warnings] sets. *)

external opaque_identity : 'a -> 'a = "%opaque"
(** Returns its argument, hidden from the optimiser. *)

(** Types that are immediate on 64-bit machines. *)
module Immediate64 : sig
  module type Non_immediate = sig
    type t
  end

  module type Immediate = sig
    type t [@@immediate]
  end

  module Make (Immediate : Immediate) (Non_immediate : Non_immediate) : sig
    type t [@@immediate64]

    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr

    val repr : t repr
    (** Which of the two types was chosen: always the immediate one. *)
  end
end
