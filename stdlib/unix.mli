(** The system calls of Linux. Sockets, terminal control and mapped files are not supported. *)

type error =
  | E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG
  | EINTR | EINVAL | EIO | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT
  | ENOEXEC | ENOLCK | ENOMEM | ENOSPC | ENOSYS | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM
  | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV | EWOULDBLOCK | EINPROGRESS | EALREADY
  | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT | EPROTONOSUPPORT | ESOCKTNOSUPPORT
  | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL | ENETDOWN | ENETUNREACH
  | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN | ESHUTDOWN | ETOOMANYREFS
  | ETIMEDOUT | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP | EOVERFLOW | EUNKNOWNERR of int

exception Unix_error of error * string * string
(** A call failed: the error, the name of the call, and the path concerned if there is one. *)

val error_message : error -> string
(** The system's text for an error. *)

val handle_unix_error : ('a -> 'b) -> 'a -> 'b
(** Applies a function; on {!Unix_error}, reports it and exits with 2. *)

val environment : unit -> string array
(** All the variables, as [NAME=value]. *)

val unsafe_environment : unit -> string array
(** All the variables, as [NAME=value]. *)

val getenv : string -> string
(** The value of a variable; raises [Not_found]. *)

val unsafe_getenv : string -> string
(** The value of a variable; raises [Not_found]. *)

val putenv : string -> string -> unit
(** Sets a variable. *)

type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int

type wait_flag = WNOHANG | WUNTRACED

val execv : string -> string array -> 'a
(** Replaces this process by a program. *)

val execve : string -> string array -> string array -> 'a
(** {!execv} with an environment. *)

val execvp : string -> string array -> 'a
(** {!execv}, searching the path. *)

val execvpe : string -> string array -> string array -> 'a
(** {!execve}, searching the path. *)

val fork : unit -> int
(** Copies this process; returns 0 in the child and the child's id in the parent. *)

val wait : unit -> int * process_status
(** Waits for any child to end. *)

val waitpid : wait_flag list -> int -> int * process_status
(** Waits for a child. *)

val system : string -> process_status
(** Runs a shell command and waits for it. *)

val _exit : int -> 'a
(** Ends the process without flushing anything. *)

val getpid : unit -> int
(** The id of this process. *)

val getppid : unit -> int
(** The id of its parent. *)

val nice : int -> int
(** Adds to the niceness of this process. *)

type file_descr

val stdin : file_descr
(** Standard input. *)

val stdout : file_descr
(** Standard output. *)

val stderr : file_descr
(** Standard error. *)

type open_flag =
  | O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY
  | O_DSYNC | O_SYNC | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC

type file_perm = int

val openfile : string -> open_flag list -> file_perm -> file_descr
(** Opens a file; the permissions apply if it is created. *)

val close : file_descr -> unit
(** Closes a descriptor. *)

val fsync : file_descr -> unit
(** Waits until a file is on disk. *)

val read : file_descr -> bytes -> int -> int -> int
(** Reads at most so many bytes, and returns how many. *)

val read_bigarray :
  file_descr -> ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> int
(** {!read} into a big array. *)

val write : file_descr -> bytes -> int -> int -> int
(** Writes all the bytes that it can, and returns how many. *)

val write_bigarray :
  file_descr -> ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> int
(** {!write} from a big array. *)

val single_write : file_descr -> bytes -> int -> int -> int
(** Writes with one system call. *)

val write_substring : file_descr -> string -> int -> int -> int
(** {!write} from a string. *)

val single_write_substring : file_descr -> string -> int -> int -> int
(** {!single_write} from a string. *)

val single_write_bigarray :
  file_descr -> ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> int
(** {!single_write} from a big array. *)

val in_channel_of_descr : file_descr -> in_channel
(** A channel that reads a descriptor. *)

val out_channel_of_descr : file_descr -> out_channel
(** A channel that writes to a descriptor. *)

val descr_of_in_channel : in_channel -> file_descr
(** The descriptor under a channel. *)

val descr_of_out_channel : out_channel -> file_descr
(** The descriptor under a channel. *)

type seek_command = SEEK_SET | SEEK_CUR | SEEK_END

val lseek : file_descr -> int -> seek_command -> int
(** Moves in a file, and returns the new position. *)

val truncate : string -> int -> unit
(** Sets the size of a named file. *)

val ftruncate : file_descr -> int -> unit
(** Sets the size of an open file. *)

type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK

type stats = {
  st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int;
  st_uid : int; st_gid : int; st_rdev : int; st_size : int; st_atime : float; st_mtime : float;
  st_ctime : float;
}

val stat : string -> stats
(** The status of a named file. *)

val lstat : string -> stats
(** {!stat}, without following a last link. *)

val fstat : file_descr -> stats
(** The status of an open file. *)

val isatty : file_descr -> bool
(** Whether a descriptor is a terminal. *)

(** The same with 64-bit sizes. *)
module LargeFile : sig
  val lseek : file_descr -> int64 -> seek_command -> int64
  (** Moves in a file, and returns the new position. *)

  val truncate : string -> int64 -> unit
  (** Sets the size of a named file. *)

  val ftruncate : file_descr -> int64 -> unit
  (** Sets the size of an open file. *)

  type stats = {
    st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int;
    st_uid : int; st_gid : int; st_rdev : int; st_size : int64; st_atime : float;
    st_mtime : float; st_ctime : float;
  }

  val stat : string -> stats
  (** The status of a named file. *)

  val lstat : string -> stats
  (** {!stat}, without following a last link. *)

  val fstat : file_descr -> stats
  (** The status of an open file. *)
end

val map_file :
  file_descr -> ?pos:int64 -> ('a, 'b) Bigarray.kind -> 'c Bigarray.layout -> bool -> int array -> ('a, 'b,
  'c) Bigarray.Genarray.t
(** Not supported. *)

val unlink : string -> unit
(** Removes a name. *)

val rename : string -> string -> unit
(** Moves a file. *)

val link : ?follow:bool -> string -> string -> unit
(** Gives a file another name. *)

val realpath : string -> string
(** The absolute path, free of links. *)

type access_permission = R_OK | W_OK | X_OK | F_OK

val chmod : string -> file_perm -> unit
(** Sets the permissions of a named file. *)

val fchmod : file_descr -> file_perm -> unit
(** Sets the permissions of an open file. *)

val chown : string -> int -> int -> unit
(** Sets the user and group of a named file. *)

val fchown : file_descr -> int -> int -> unit
(** Sets the user and group of an open file. *)

val umask : file_perm -> file_perm
(** Sets the permissions that new files lack, and returns the old ones. *)

val access : string -> access_permission list -> unit
(** Raises unless this process has those rights. *)

val dup : ?cloexec:bool -> file_descr -> file_descr
(** A new descriptor for the same file. *)

val dup2 : ?cloexec:bool -> file_descr -> file_descr -> unit
(** Makes the second descriptor a copy of the first. *)

val set_nonblock : file_descr -> unit
(** Makes calls fail rather than wait. *)

val clear_nonblock : file_descr -> unit
(** Makes calls wait. *)

val set_close_on_exec : file_descr -> unit
(** Hides a descriptor from the programs that are run. *)

val clear_close_on_exec : file_descr -> unit
(** Passes a descriptor to the programs that are run. *)

val mkdir : string -> file_perm -> unit
(** Creates a directory. *)

val rmdir : string -> unit
(** Removes an empty directory. *)

val chdir : string -> unit
(** Sets the working directory. *)

val getcwd : unit -> string
(** The working directory. *)

val chroot : string -> unit
(** Sets the root directory. *)

type dir_handle

val opendir : string -> dir_handle
(** Starts listing a directory. *)

val readdir : dir_handle -> string
(** The next name; raises [End_of_file]. *)

val rewinddir : dir_handle -> unit
(** Goes back to the first name. *)

val closedir : dir_handle -> unit
(** Ends a listing. *)

val pipe : ?cloexec:bool -> unit -> file_descr * file_descr
(** The reading and the writing end of a new pipe. *)

val mkfifo : string -> file_perm -> unit
(** Creates a named pipe. *)

val create_process : string -> string array -> file_descr -> file_descr -> file_descr -> int
(** Starts a program with the given standard descriptors, and returns its id. *)

val create_process_env :
  string -> string array -> string array -> file_descr -> file_descr -> file_descr -> int
(** {!create_process} with an environment. *)

val open_process_in : string -> in_channel
(** Starts a shell command, and returns its output. *)

val open_process_out : string -> out_channel
(** Starts a shell command, and returns its input. *)

val open_process : string -> in_channel * out_channel
(** Starts a shell command, and returns its output and input. *)

val open_process_full : string -> string array -> in_channel * out_channel * in_channel
(** Starts a shell command in an environment, and returns its output, input and errors. *)

val open_process_args : string -> string array -> in_channel * out_channel
(** {!open_process} without a shell. *)

val open_process_args_in : string -> string array -> in_channel
(** {!open_process_in} without a shell. *)

val open_process_args_out : string -> string array -> out_channel
(** {!open_process_out} without a shell. *)

val open_process_args_full : string -> string array -> string array -> in_channel * out_channel * in_channel
(** {!open_process_full} without a shell. *)

val process_in_pid : in_channel -> int
(** The id of the process at the other end. *)

val process_out_pid : out_channel -> int
(** The id of the process at the other end. *)

val process_pid : in_channel * out_channel -> int
(** The id of the process at the other end. *)

val process_full_pid : in_channel * out_channel * in_channel -> int
(** The id of the process at the other end. *)

val close_process_in : in_channel -> process_status
(** Closes the pipes, and waits for the process. *)

val close_process_out : out_channel -> process_status
(** Closes the pipes, and waits for the process. *)

val close_process : in_channel * out_channel -> process_status
(** Closes the pipes, and waits for the process. *)

val close_process_full : in_channel * out_channel * in_channel -> process_status
(** Closes the pipes, and waits for the process. *)

val symlink : ?to_dir:bool -> string -> string -> unit
(** Makes the second path a link to the first. *)

val has_symlink : unit -> bool
(** Always true. *)

val readlink : string -> string
(** Where a link points. *)

val select :
  file_descr list -> file_descr list -> file_descr list -> float -> file_descr list * file_descr list *
  file_descr list
(** Those of the descriptors that are ready; a negative timeout waits for ever. *)

type lock_command = F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK

val lockf : file_descr -> lock_command -> int -> unit
(** Locks, unlocks or tests so many bytes from the current position. *)

val kill : int -> int -> unit
(** Sends a signal to a process. *)

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

val sigprocmask : sigprocmask_command -> int list -> int list
(** Changes the blocked signals, and returns the old ones. *)

val sigpending : unit -> int list
(** The blocked signals that have arrived. *)

val sigsuspend : int list -> unit
(** Waits for a signal other than these. *)

val pause : unit -> unit
(** Waits for a signal. *)

type process_times = { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float }

type tm = {
  tm_sec : int; tm_min : int; tm_hour : int; tm_mday : int; tm_mon : int; tm_year : int;
  tm_wday : int; tm_yday : int; tm_isdst : bool;
}

val time : unit -> float
(** Whole seconds since 1970. *)

val gettimeofday : unit -> float
(** Seconds since 1970, to the microsecond. *)

val gmtime : float -> tm
(** The date in UTC. *)

val localtime : float -> tm
(** The date in the local zone. *)

val mktime : tm -> float * tm
(** The time of a local date, and that date normalised. *)

val alarm : int -> int
(** Asks for a signal in so many seconds. *)

val sleep : int -> unit
(** Waits so many seconds. *)

val sleepf : float -> unit
(** Waits for a time in seconds. *)

val times : unit -> process_times
(** The processor time of this process and its children. *)

val utimes : string -> float -> float -> unit
(** Sets when a file was read and written; two zeros mean now. *)

type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF

type interval_timer_status = { it_interval : float; it_value : float }

val getitimer : interval_timer -> interval_timer_status
(** The state of a timer. *)

val setitimer : interval_timer -> interval_timer_status -> interval_timer_status
(** Sets a timer, and returns its old state. *)

val getuid : unit -> int
(** The real user. *)

val geteuid : unit -> int
(** The effective user. *)

val setuid : int -> unit
(** Sets the user. *)

val getgid : unit -> int
(** The real group. *)

val getegid : unit -> int
(** The effective group. *)

val setgid : int -> unit
(** Sets the group. *)

val getgroups : unit -> int array
(** The supplementary groups. *)

val setgroups : int array -> unit
(** Sets the supplementary groups. *)

val initgroups : string -> int -> unit
(** Takes the groups of a user, and one more. *)

type passwd_entry = {
  pw_name : string; pw_passwd : string; pw_uid : int; pw_gid : int; pw_gecos : string;
  pw_dir : string; pw_shell : string;
}

type group_entry = { gr_name : string; gr_passwd : string; gr_gid : int; gr_mem : string array }

val getlogin : unit -> string
(** The name that the user logged in with. *)

val getpwnam : string -> passwd_entry
(** The user of that name; raises [Not_found]. *)

val getgrnam : string -> group_entry
(** The group of that name; raises [Not_found]. *)

val getpwuid : int -> passwd_entry
(** The user of that id; raises [Not_found]. *)

val getgrgid : int -> group_entry
(** The group of that id; raises [Not_found]. *)

type inet_addr

val inet_addr_of_string : string -> inet_addr
(** Not supported. *)

val string_of_inet_addr : inet_addr -> string
(** Not supported. *)

val inet_addr_any : inet_addr
(** The wildcard address. *)

val inet_addr_loopback : inet_addr
(** The address of this machine. *)

val inet6_addr_any : inet_addr
(** The wildcard address. *)

val inet6_addr_loopback : inet_addr
(** The address of this machine. *)

val is_inet6_addr : inet_addr -> bool
(** Whether an address is of version 6. *)

type socket_domain = PF_UNIX | PF_INET | PF_INET6

type socket_type = SOCK_STREAM | SOCK_DGRAM | SOCK_RAW | SOCK_SEQPACKET

type sockaddr = ADDR_UNIX of string | ADDR_INET of inet_addr * int

val socket : ?cloexec:bool -> socket_domain -> socket_type -> int -> file_descr
(** Not supported. *)

val domain_of_sockaddr : sockaddr -> socket_domain
(** The domain that an address belongs to. *)

val socketpair : ?cloexec:bool -> socket_domain -> socket_type -> int -> file_descr * file_descr
(** Not supported. *)

val accept : ?cloexec:bool -> file_descr -> file_descr * sockaddr
(** Not supported. *)

val bind : file_descr -> sockaddr -> unit
(** Not supported. *)

val connect : file_descr -> sockaddr -> unit
(** Not supported. *)

val listen : file_descr -> int -> unit
(** Not supported. *)

type shutdown_command = SHUTDOWN_RECEIVE | SHUTDOWN_SEND | SHUTDOWN_ALL

val shutdown : file_descr -> shutdown_command -> unit
(** Not supported. *)

val getsockname : file_descr -> sockaddr
(** Not supported. *)

val getpeername : file_descr -> sockaddr
(** Not supported. *)

type msg_flag = MSG_OOB | MSG_DONTROUTE | MSG_PEEK

val recv : file_descr -> bytes -> int -> int -> msg_flag list -> int
(** Not supported. *)

val recvfrom : file_descr -> bytes -> int -> int -> msg_flag list -> int * sockaddr
(** Not supported. *)

val send : file_descr -> bytes -> int -> int -> msg_flag list -> int
(** Not supported. *)

val send_substring : file_descr -> string -> int -> int -> msg_flag list -> int
(** Not supported. *)

val sendto : file_descr -> bytes -> int -> int -> msg_flag list -> sockaddr -> int
(** Not supported. *)

val sendto_substring : file_descr -> string -> int -> int -> msg_flag list -> sockaddr -> int
(** Not supported. *)

type socket_bool_option =
  | SO_DEBUG | SO_BROADCAST | SO_REUSEADDR | SO_KEEPALIVE | SO_DONTROUTE | SO_OOBINLINE
  | SO_ACCEPTCONN | TCP_NODELAY | IPV6_ONLY | SO_REUSEPORT

type socket_int_option = SO_SNDBUF | SO_RCVBUF | SO_ERROR | SO_TYPE | SO_RCVLOWAT | SO_SNDLOWAT

type socket_optint_option = SO_LINGER

type socket_float_option = SO_RCVTIMEO | SO_SNDTIMEO

val getsockopt : file_descr -> socket_bool_option -> bool
(** Not supported. *)

val setsockopt : file_descr -> socket_bool_option -> bool -> unit
(** Not supported. *)

val getsockopt_int : file_descr -> socket_int_option -> int
(** Not supported. *)

val setsockopt_int : file_descr -> socket_int_option -> int -> unit
(** Not supported. *)

val getsockopt_optint : file_descr -> socket_optint_option -> int option
(** Not supported. *)

val setsockopt_optint : file_descr -> socket_optint_option -> int option -> unit
(** Not supported. *)

val getsockopt_float : file_descr -> socket_float_option -> float
(** Not supported. *)

val setsockopt_float : file_descr -> socket_float_option -> float -> unit
(** Not supported. *)

val getsockopt_error : file_descr -> error option
(** Not supported. *)

val open_connection : sockaddr -> in_channel * out_channel
(** Not supported. *)

val shutdown_connection : in_channel -> unit
(** Not supported. *)

val establish_server : (in_channel -> out_channel -> unit) -> sockaddr -> unit
(** Not supported. *)

type host_entry = {
  h_name : string; h_aliases : string array; h_addrtype : socket_domain;
  h_addr_list : inet_addr array;
}

type protocol_entry = { p_name : string; p_aliases : string array; p_proto : int }

type service_entry = { s_name : string; s_aliases : string array; s_port : int; s_proto : string }

val gethostname : unit -> string
(** The name of this machine. *)

val gethostbyname : string -> host_entry
(** Not supported. *)

val gethostbyaddr : inet_addr -> host_entry
(** Not supported. *)

val getprotobyname : string -> protocol_entry
(** Not supported. *)

val getprotobynumber : int -> protocol_entry
(** Not supported. *)

val getservbyname : string -> string -> service_entry
(** Not supported. *)

val getservbyport : int -> string -> service_entry
(** Not supported. *)

type addr_info = {
  ai_family : socket_domain; ai_socktype : socket_type; ai_protocol : int; ai_addr : sockaddr;
  ai_canonname : string;
}

type getaddrinfo_option =
  | AI_FAMILY of socket_domain | AI_SOCKTYPE of socket_type | AI_PROTOCOL of int | AI_NUMERICHOST
  | AI_CANONNAME | AI_PASSIVE

val getaddrinfo : string -> string -> getaddrinfo_option list -> addr_info list
(** Not supported. *)

type name_info = { ni_hostname : string; ni_service : string }

type getnameinfo_option = NI_NOFQDN | NI_NUMERICHOST | NI_NAMEREQD | NI_NUMERICSERV | NI_DGRAM

val getnameinfo : sockaddr -> getnameinfo_option list -> name_info
(** Not supported. *)

type terminal_io = {
  mutable c_ignbrk : bool; mutable c_brkint : bool; mutable c_ignpar : bool;
  mutable c_parmrk : bool; mutable c_inpck : bool; mutable c_istrip : bool;
  mutable c_inlcr : bool; mutable c_igncr : bool; mutable c_icrnl : bool; mutable c_ixon : bool;
  mutable c_ixoff : bool; mutable c_opost : bool; mutable c_obaud : int; mutable c_ibaud : int;
  mutable c_csize : int; mutable c_cstopb : int; mutable c_cread : bool;
  mutable c_parenb : bool; mutable c_parodd : bool; mutable c_hupcl : bool;
  mutable c_clocal : bool; mutable c_isig : bool; mutable c_icanon : bool;
  mutable c_noflsh : bool; mutable c_echo : bool; mutable c_echoe : bool;
  mutable c_echok : bool; mutable c_echonl : bool; mutable c_vintr : char;
  mutable c_vquit : char; mutable c_verase : char; mutable c_vkill : char;
  mutable c_veof : char; mutable c_veol : char; mutable c_vmin : int; mutable c_vtime : int;
  mutable c_vstart : char; mutable c_vstop : char;
}

val tcgetattr : file_descr -> terminal_io
(** Not supported. *)

type setattr_when = TCSANOW | TCSADRAIN | TCSAFLUSH

val tcsetattr : file_descr -> setattr_when -> terminal_io -> unit
(** Not supported. *)

val tcsendbreak : file_descr -> int -> unit
(** Not supported. *)

val tcdrain : file_descr -> unit
(** Not supported. *)

type flush_queue = TCIFLUSH | TCOFLUSH | TCIOFLUSH

val tcflush : file_descr -> flush_queue -> unit
(** Not supported. *)

type flow_action = TCOOFF | TCOON | TCIOFF | TCION

val tcflow : file_descr -> flow_action -> unit
(** Not supported. *)

val setsid : unit -> int
(** Starts a new session, and returns its id. *)
