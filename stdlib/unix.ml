(* The constants and the layouts of C's structures are those of glibc on x86-64. *)

module Base = CamlinternalBase

(* Errors *)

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

(* Where two errors share a code, the first is the one reported. *)
let errors =
  [ (E2BIG, 7, "E2BIG"); (EACCES, 13, "EACCES"); (EAGAIN, 11, "EAGAIN"); (EBADF, 9, "EBADF");
    (EBUSY, 16, "EBUSY"); (ECHILD, 10, "ECHILD"); (EDEADLK, 35, "EDEADLK"); (EDOM, 33, "EDOM");
    (EEXIST, 17, "EEXIST"); (EFAULT, 14, "EFAULT"); (EFBIG, 27, "EFBIG"); (EINTR, 4, "EINTR");
    (EINVAL, 22, "EINVAL"); (EIO, 5, "EIO"); (EISDIR, 21, "EISDIR"); (EMFILE, 24, "EMFILE");
    (EMLINK, 31, "EMLINK"); (ENAMETOOLONG, 36, "ENAMETOOLONG"); (ENFILE, 23, "ENFILE");
    (ENODEV, 19, "ENODEV"); (ENOENT, 2, "ENOENT"); (ENOEXEC, 8, "ENOEXEC"); (ENOLCK, 37, "ENOLCK");
    (ENOMEM, 12, "ENOMEM"); (ENOSPC, 28, "ENOSPC"); (ENOSYS, 38, "ENOSYS");
    (ENOTDIR, 20, "ENOTDIR"); (ENOTEMPTY, 39, "ENOTEMPTY"); (ENOTTY, 25, "ENOTTY");
    (ENXIO, 6, "ENXIO"); (EPERM, 1, "EPERM"); (EPIPE, 32, "EPIPE"); (ERANGE, 34, "ERANGE");
    (EROFS, 30, "EROFS"); (ESPIPE, 29, "ESPIPE"); (ESRCH, 3, "ESRCH"); (EXDEV, 18, "EXDEV");
    (EWOULDBLOCK, 11, "EWOULDBLOCK"); (EINPROGRESS, 115, "EINPROGRESS"); (EALREADY, 114, "EALREADY");
    (ENOTSOCK, 88, "ENOTSOCK"); (EDESTADDRREQ, 89, "EDESTADDRREQ"); (EMSGSIZE, 90, "EMSGSIZE");
    (EPROTOTYPE, 91, "EPROTOTYPE"); (ENOPROTOOPT, 92, "ENOPROTOOPT");
    (EPROTONOSUPPORT, 93, "EPROTONOSUPPORT"); (ESOCKTNOSUPPORT, 94, "ESOCKTNOSUPPORT");
    (EOPNOTSUPP, 95, "EOPNOTSUPP"); (EPFNOSUPPORT, 96, "EPFNOSUPPORT");
    (EAFNOSUPPORT, 97, "EAFNOSUPPORT"); (EADDRINUSE, 98, "EADDRINUSE");
    (EADDRNOTAVAIL, 99, "EADDRNOTAVAIL"); (ENETDOWN, 100, "ENETDOWN");
    (ENETUNREACH, 101, "ENETUNREACH"); (ENETRESET, 102, "ENETRESET");
    (ECONNABORTED, 103, "ECONNABORTED"); (ECONNRESET, 104, "ECONNRESET"); (ENOBUFS, 105, "ENOBUFS");
    (EISCONN, 106, "EISCONN"); (ENOTCONN, 107, "ENOTCONN"); (ESHUTDOWN, 108, "ESHUTDOWN");
    (ETOOMANYREFS, 109, "ETOOMANYREFS"); (ETIMEDOUT, 110, "ETIMEDOUT");
    (ECONNREFUSED, 111, "ECONNREFUSED"); (EHOSTDOWN, 112, "EHOSTDOWN");
    (EHOSTUNREACH, 113, "EHOSTUNREACH"); (ELOOP, 40, "ELOOP"); (EOVERFLOW, 75, "EOVERFLOW") ]

let error_of_code code =
  match List.find_opt (fun (_, known, _) -> known = code) errors with Some (error, _, _) -> error | None -> EUNKNOWNERR code

let describe_error = function
  | EUNKNOWNERR code -> (code, "EUNKNOWNERR " ^ string_of_int code)
  | error ->
      let _, code, name = List.find (fun (known, _, _) -> known = error) errors in
      (code, name)

let error_message error = Base.error_text (fst (describe_error error))

let () =
  Printexc.register_printer (function
    | Unix_error (error, call, subject) ->
        let quoted text = ", \"" ^ String.escaped text ^ "\"" in
        Some ("Unix.Unix_error(Unix." ^ snd (describe_error error) ^ quoted call ^ quoted subject ^ ")")
    | _ -> None)

let handle_unix_error action x =
  try action x
  with Unix_error (error, call, subject) ->
    let subject = if subject = "" then "" else " on \"" ^ subject ^ "\"" in
    prerr_endline (Sys.argv.(0) ^ ": \"" ^ call ^ "\" failed" ^ subject ^ ": " ^ error_message error);
    exit 2

let fail error call subject = raise (Unix_error (error, call, subject))
let fail_errno call subject = fail (error_of_code (Base.errno ())) call subject
let checked call subject result = if result = -1 then fail_errno call subject else result
let check call subject result = ignore (checked call subject result)
let safe call path = if Base.is_c_safe path then path else fail ENOENT call path
let on_path call path action = check call path (action (safe call path))
let rec uninterrupted action = try action () with Unix_error (EINTR, _, _) -> uninterrupted action

(* C memory *)

external peek64 : int -> int64 = "%peek64"
external peek32 : int -> int32 = "%peek32"
external poke32 : int -> int32 -> unit = "%poke32"
external c_strdup : string -> int = "%c strdup p : l"
external c_free : int -> unit = "%c free l : v"

let structure size = Bytes.make size '\000'
let get_long data at = Int64.to_int (Bytes.get_int64_le data at)
let get_int data at = Int32.to_int (Bytes.get_int32_le data at)
let get_unsigned data at = get_int data at land 0xffff_ffff
let set_long data at n = Bytes.set_int64_le data at (Int64.of_int n)
let set_int data at n = Bytes.set_int32_le data at (Int32.of_int n)
let pointer_at address = Int64.to_int (peek64 address)
let unsigned_at address = Int32.to_int (peek32 address) land 0xffff_ffff
let clear_errno () = poke32 (Base.errno_address ()) 0l
let up_to_zero data = Bytes.sub_string data 0 (Bytes.index data '\000')

let strings_at address =
  let rec count n = if pointer_at (address + (8 * n)) = 0 then n else count (n + 1) in
  Array.init (count 0) (fun i -> Base.string_at (pointer_at (address + (8 * i))))

(* Gives [action] a null-terminated array of copies that the collector cannot move. *)
let with_strings call strings action =
  if not (Array.for_all Base.is_c_safe strings) then fail EINVAL call "";
  let copies = Array.map c_strdup strings and table = structure (8 * (Array.length strings + 1)) in
  Array.iteri (fun i copy -> set_long table (8 * i) copy) copies;
  Fun.protect (fun () -> action table) ~finally:(fun () -> Array.iter c_free copies)

(* A [timeval] has a million ticks a second, and a [timespec] a billion. *)
let get_time data at ticks = float (get_long data at) +. (float (get_long data (at + 8)) /. ticks)

let times_of ticks values =
  let data = structure (16 * List.length values) in
  let set i seconds =
    set_long data (16 * i) (truncate (floor seconds));
    set_long data ((16 * i) + 8) (min (truncate ticks - 1) (truncate (((seconds -. floor seconds) *. ticks) +. 0.5)))
  in
  List.iteri set values;
  data

let union bit flags = List.fold_left (fun bits flag -> bits lor bit flag) 0 flags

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

(* Descriptors *)

type file_descr = int

let stdin = 0
let stdout = 1
let stderr = 2

type open_flag =
  | O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY
  | O_DSYNC | O_SYNC | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC

type file_perm = int

external c_open : string -> int -> int -> int = "%c open p i i : i"
external c_close : int -> int = "%c close i : i"
external c_fsync : int -> int = "%c fsync i : i"
external c_read : int -> bytes -> int -> int -> int = "%c read i p+ l : l"
external c_write : int -> bytes -> int -> int -> int = "%c write i p+ l : l"
external c_fcntl : int -> int -> int -> int = "%c fcntl i i l : i"
external c_dup2 : int -> int -> int = "%c dup2 i i : i"
external c_pipe2 : bytes -> int -> int = "%c pipe2 p i : i"
external c_isatty : int -> int = "%c isatty i : i"

let close_on_exec = 0o2000000
let non_blocking = 0o4000

let open_bits = function
  | O_RDONLY | O_SHARE_DELETE | O_KEEPEXEC -> 0
  | O_WRONLY -> 1
  | O_RDWR -> 2
  | O_NONBLOCK -> non_blocking
  | O_APPEND -> 0o2000
  | O_CREAT -> 0o100
  | O_TRUNC -> 0o1000
  | O_EXCL -> 0o200
  | O_NOCTTY -> 0o400
  | O_DSYNC -> 0o10000
  | O_SYNC | O_RSYNC -> 0o4010000
  | O_CLOEXEC -> close_on_exec

let openfile path flags permissions = checked "open" path (c_open (safe "open" path) (union open_bits flags) permissions)
let close fd = check "close" "" (c_close fd)
let fsync fd = check "fsync" "" (c_fsync fd)
let isatty fd = c_isatty fd = 1
let block_size = 65536
let check_range name size start count = if Base.outside size start count then invalid_arg name

let read fd data start count =
  check_range "Unix.read" (Bytes.length data) start count;
  checked "read" "" (c_read fd data start (min count block_size))

let write fd data start count =
  check_range "Unix.write" (Bytes.length data) start count;
  let rec from written =
    if written = count then written
    else
      match checked "write" "" (c_write fd data (start + written) (count - written)) with
      | part -> from (written + part)
      | exception Unix_error (EAGAIN, _, _) when written > 0 -> written
  in
  from 0

let single_write fd data start count =
  check_range "Unix.single_write" (Bytes.length data) start count;
  if count = 0 then 0 else checked "single_write" "" (c_write fd data start (min count block_size))

let write_substring fd text start count = write fd (Bytes.unsafe_of_string text) start count
let single_write_substring fd text start count = single_write fd (Bytes.unsafe_of_string text) start count

(* The elements of an unsigned 8-bit array are characters or small integers: the same bits. *)
external as_chars :
  ('a, Bigarray.int8_unsigned_elt, 'c) Bigarray.Array1.t -> (char, Bigarray.int8_unsigned_elt, 'c) Bigarray.Array1.t
  = "%identity"

let read_bigarray fd array start count =
  check_range "Unix.read_bigarray" (Bigarray.Array1.dim array) start count;
  let data = Bytes.create count in
  let got = checked "read_bigarray" "" (c_read fd data 0 count) in
  for i = 0 to got - 1 do
    Bigarray.Array1.set (as_chars array) (start + i) (Bytes.get data i)
  done;
  got

let write_copy name write fd array start count =
  check_range name (Bigarray.Array1.dim array) start count;
  write fd (Bytes.init count (fun i -> Bigarray.Array1.get (as_chars array) (start + i))) 0 count

let write_bigarray fd array start count = write_copy "Unix.write_bigarray" write fd array start count
let single_write_bigarray fd array start count = write_copy "Unix.single_write_bigarray" single_write fd array start count

external to_in_channel : CamlinternalChannel.t -> in_channel = "%identity"
external to_out_channel : CamlinternalChannel.t -> out_channel = "%identity"
external of_in_channel : in_channel -> CamlinternalChannel.t = "%identity"
external of_out_channel : out_channel -> CamlinternalChannel.t = "%identity"

let descriptor (channel : CamlinternalChannel.t) = if channel.fd < 0 then Base.system_error Base.bad_descriptor else channel.fd
let descr_of_in_channel channel = descriptor (of_in_channel channel)
let descr_of_out_channel channel = descriptor (of_out_channel channel)

(* [command] reads a word of flags, and the next command writes it. *)
let change_flag call command bit on fd =
  let flags = checked call "" (c_fcntl fd command 0) in
  check call "" (c_fcntl fd (command + 1) (if on then flags lor bit else flags land lnot bit))

let set_nonblock fd = change_flag "set_nonblock" 3 non_blocking true fd
let clear_nonblock fd = change_flag "clear_nonblock" 3 non_blocking false fd
let set_close_on_exec fd = change_flag "set_close_on_exec" 1 1 true fd
let clear_close_on_exec fd = change_flag "clear_close_on_exec" 1 1 false fd
let duplicate_from lowest ~cloexec fd = checked "dup" "" (c_fcntl fd (if cloexec then 1030 else 0) lowest)
let dup ?(cloexec = false) fd = duplicate_from 0 ~cloexec fd

let dup2 ?cloexec source target =
  check "dup2" "" (c_dup2 source target);
  Option.iter (fun on -> change_flag "dup2" 1 1 on target) cloexec

let pipe ?(cloexec = false) () =
  let ends = structure 8 in
  check "pipe" "" (c_pipe2 ends (if cloexec then close_on_exec else 0));
  (get_int ends 0, get_int ends 4)

(* Positions and status *)

type seek_command = SEEK_SET | SEEK_CUR | SEEK_END

type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK

type stats = {
  st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int;
  st_uid : int; st_gid : int; st_rdev : int; st_size : int; st_atime : float; st_mtime : float;
  st_ctime : float;
}

external c_lseek : int -> int -> seek_command -> int = "%c lseek i l i : l"
external c_truncate : string -> int -> int = "%c truncate p l : i"
external c_ftruncate : int -> int -> int = "%c ftruncate i l : i"
external c_stat : string -> bytes -> int = "%c stat p p : i"
external c_lstat : string -> bytes -> int = "%c lstat p p : i"
external c_fstat : int -> bytes -> int = "%c fstat i p : i"

let lseek fd offset command = checked "lseek" "" (c_lseek fd offset command)
let ftruncate fd size = check "ftruncate" "" (c_ftruncate fd size)

let status call subject query =
  let data = structure 144 in
  check call subject (query data);
  let mode = get_unsigned data 24 in
  let st_kind =
    match mode lsr 12 with 4 -> S_DIR | 2 -> S_CHR | 6 -> S_BLK | 10 -> S_LNK | 1 -> S_FIFO | 12 -> S_SOCK | _ -> S_REG
  in
  { st_dev = get_long data 0; st_ino = get_long data 8; st_kind; st_perm = mode land 0o7777; st_nlink = get_long data 16;
    st_uid = get_unsigned data 28; st_gid = get_unsigned data 32; st_rdev = get_long data 40; st_size = get_long data 48;
    st_atime = get_time data 72 1e9; st_mtime = get_time data 88 1e9; st_ctime = get_time data 104 1e9 }

let stat path = status "stat" path (c_stat (safe "stat" path))
let lstat path = status "lstat" path (c_lstat (safe "lstat" path))
let fstat fd = status "fstat" "" (c_fstat fd)

let stream call fd =
  match (status call "" (c_fstat fd)).st_kind with S_DIR | S_BLK | S_LNK -> fail EINVAL call "" | _ -> fd

let in_channel_of_descr fd = to_in_channel (CamlinternalChannel.input_of_descriptor (stream "in_channel_of_descr" fd))
let out_channel_of_descr fd = to_out_channel (CamlinternalChannel.output_of_descriptor (stream "out_channel_of_descr" fd))

module LargeFile = struct
  type small = stats

  type stats = {
    st_dev : int; st_ino : int; st_kind : file_kind; st_perm : file_perm; st_nlink : int;
    st_uid : int; st_gid : int; st_rdev : int; st_size : int64; st_atime : float;
    st_mtime : float; st_ctime : float;
  }

  let widen ({ st_dev; st_ino; st_kind; st_perm; st_nlink; st_uid; st_gid; st_rdev; _ } as small : small) : stats =
    { st_dev; st_ino; st_kind; st_perm; st_nlink; st_uid; st_gid; st_rdev; st_size = Int64.of_int small.st_size;
      st_atime = small.st_atime; st_mtime = small.st_mtime; st_ctime = small.st_ctime }

  let lseek fd offset command = Int64.of_int (lseek fd (Int64.to_int offset) command)
  let truncate path size = on_path "truncate" path (fun path -> c_truncate path (Int64.to_int size))
  let ftruncate fd size = ftruncate fd (Int64.to_int size)
  let stat path = widen (stat path)
  let lstat path = widen (lstat path)
  let fstat fd = widen (fstat fd)
end

(* Names, permissions and directories *)

type access_permission = R_OK | W_OK | X_OK | F_OK

external c_unlink : string -> int = "%c unlink p : i"
external c_rename : string -> string -> int = "%c rename p p : i"
external c_linkat : int -> string -> int -> string -> int -> int = "%c linkat i p i p i : i"
external c_symlink : string -> string -> int = "%c symlink p p : i"
external c_readlink : string -> bytes -> int -> int = "%c readlink p p l : l"
external c_realpath : string -> bytes -> int = "%c realpath p p : l"
external c_chmod : string -> int -> int = "%c chmod p i : i"
external c_fchmod : int -> int -> int = "%c fchmod i i : i"
external c_chown : string -> int -> int -> int = "%c chown p i i : i"
external c_fchown : int -> int -> int -> int = "%c fchown i i i : i"
external c_umask : int -> int = "%c umask i : i"
external c_access : string -> int -> int = "%c access p i : i"
external c_mkdir : string -> int -> int = "%c mkdir p i : i"
external c_mkfifo : string -> int -> int = "%c mkfifo p i : i"
external c_rmdir : string -> int = "%c rmdir p : i"
external c_chdir : string -> int = "%c chdir p : i"
external c_chroot : string -> int = "%c chroot p : i"
external c_getcwd : bytes -> int -> int = "%c getcwd p l : l"
external c_opendir : string -> int = "%c opendir p : l"
external c_readdir : int -> int = "%c readdir l : l"
external c_rewinddir : int -> unit = "%c rewinddir l : v"
external c_closedir : int -> int = "%c closedir l : i"

let longest_path = 4096
let unlink path = on_path "unlink" path c_unlink
let rename source target = check "rename" source (c_rename (safe "rename" source) (safe "rename" target))
let symlink ?to_dir:_ source target = on_path "symlink" target (c_symlink (safe "symlink" source))
let has_symlink () = true

let link ?(follow = false) source target =
  let here = -100 in
  on_path "link" target (fun target -> c_linkat here (safe "link" source) here target (if follow then 0x400 else 0))

let readlink path =
  let data = structure longest_path in
  Bytes.sub_string data 0 (checked "readlink" path (c_readlink (safe "readlink" path) data longest_path))

let path_from call subject query =
  let data = structure longest_path in
  if query data = 0 then fail_errno call subject else up_to_zero data

let realpath path = path_from "realpath" path (c_realpath (safe "realpath" path))
let getcwd () = path_from "getcwd" "" (fun data -> c_getcwd data longest_path)
let chmod path permissions = on_path "chmod" path (fun path -> c_chmod path permissions)
let fchmod fd permissions = check "fchmod" "" (c_fchmod fd permissions)
let chown path user group = on_path "chown" path (fun path -> c_chown path user group)
let fchown fd user group = check "fchown" "" (c_fchown fd user group)
let umask mask = c_umask mask

let access path wanted =
  on_path "access" path (fun path -> c_access path (union (function R_OK -> 4 | W_OK -> 2 | X_OK -> 1 | F_OK -> 0) wanted))

let mkdir path permissions = on_path "mkdir" path (fun path -> c_mkdir path permissions)
let mkfifo path permissions = on_path "mkfifo" path (fun path -> c_mkfifo path permissions)
let rmdir path = on_path "rmdir" path c_rmdir
let chdir path = on_path "chdir" path c_chdir
let chroot path = on_path "chroot" path c_chroot

type dir_handle = { mutable directory : int  (** Null once closed. *) }

let directory call handle = if handle.directory = 0 then fail EBADF call "" else handle.directory
let opendir path = match c_opendir (safe "opendir" path) with 0 -> fail_errno "opendir" path | directory -> { directory }
let readdir handle = match c_readdir (directory "readdir" handle) with 0 -> raise End_of_file | entry -> Base.string_at (entry + 19)
let rewinddir handle = c_rewinddir (directory "rewinddir" handle)

let closedir handle =
  ignore (c_closedir (directory "closedir" handle));
  handle.directory <- 0

(* Waiting for descriptors, and locks *)

type lock_command = F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK

external c_select : int -> bytes -> bytes -> bytes -> bytes -> int = "%c select i p p p p : i"
external c_select_forever : int -> bytes -> bytes -> bytes -> int -> int = "%c select i p p p l : i"
external c_lock : int -> int -> bytes -> int = "%c fcntl i i p : i"

let has_bit set i = Bytes.get_uint8 set (i / 8) land (1 lsl (i mod 8)) <> 0

let bit_set members =
  let set = structure 128 in
  List.iter (fun i -> Bytes.set_uint8 set (i / 8) (Bytes.get_uint8 set (i / 8) lor (1 lsl (i mod 8)))) members;
  set

let select readers writers others timeout =
  let all = readers @ writers @ others in
  if List.exists (fun fd -> fd >= 1024) all then fail EINVAL "select" "";
  let count = 1 + List.fold_left max (-1) all and r = bit_set readers and w = bit_set writers and o = bit_set others in
  check "select" "" (if timeout < 0. then c_select_forever count r w o 0 else c_select count r w o (times_of 1e6 [ timeout ]));
  let ready set fds = List.rev (List.filter (has_bit set) fds) in
  (ready r readers, ready w writers, ready o others)

let lockf fd command size =
  let lock = structure 32 and unlocked = 2 in
  Bytes.set_int16_le lock 0 (match command with F_RLOCK | F_TRLOCK -> 0 | F_ULOCK -> unlocked | _ -> 1);
  Bytes.set_int16_le lock 2 1;
  set_long lock 8 (min size 0);
  set_long lock 16 (abs size);
  check "lockf" "" (c_lock fd (match command with F_TEST -> 5 | F_LOCK | F_RLOCK -> 7 | _ -> 6) lock);
  if command = F_TEST && Bytes.get_int16_le lock 0 <> unlocked then fail EACCES "lockf" ""

(* Signals *)

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

external c_kill : int -> int -> int = "%c kill i i : i"
external c_sigprocmask : int -> bytes -> bytes -> int = "%c sigprocmask i p p : i"
external c_sigpending : bytes -> int = "%c sigpending p : i"
external c_sigsuspend : bytes -> int = "%c sigsuspend p : i"

(* The system's numbers for OCaml's signals -1, -2 and so on. *)
let signals = "\006\014\008\001\004\002\009\013\003\011\015\010\012\017\018\019\020\021\022\026\027\007\029\031\005\023\024\025"
let to_system signal = if signal < 0 && signal >= -String.length signals then Char.code signals.[-signal - 1] else signal
let of_system signal = match String.index_opt signals (Char.chr signal) with Some i -> -i - 1 | None -> signal

let signal_set members =
  bit_set (List.filter (fun bit -> bit >= 0 && bit < 64) (List.map (fun signal -> to_system signal - 1) members))

let signals_from call query =
  let set = structure 128 in
  check call "" (query set);
  List.rev_map (fun bit -> of_system (bit + 1)) (List.filter (has_bit set) (List.init 64 Fun.id))

let kill pid signal = check "kill" "" (c_kill pid (to_system signal))

let sigprocmask command members =
  let how = match command with SIG_BLOCK -> 0 | SIG_UNBLOCK -> 1 | SIG_SETMASK -> 2 in
  signals_from "sigprocmask" (c_sigprocmask how (signal_set members))

let sigpending () = signals_from "sigpending" c_sigpending
let sigsuspend blocked = ignore (c_sigsuspend (signal_set blocked))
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
  | 0x7f -> (pid, WSTOPPED (of_system detail))
  | signal -> (pid, WSIGNALED (of_system signal))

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

(* Time *)

type process_times = { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float }

type tm = {
  tm_sec : int; tm_min : int; tm_hour : int; tm_mday : int; tm_mon : int; tm_year : int;
  tm_wday : int; tm_yday : int; tm_isdst : bool;
}

type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF

type interval_timer_status = { it_interval : float; it_value : float }

external c_gettimeofday : bytes -> int -> int = "%c gettimeofday p l : i"
external c_gmtime : bytes -> bytes -> int = "%c gmtime_r p p : l"
external c_localtime : bytes -> bytes -> int = "%c localtime_r p p : l"
external c_tzset : unit -> unit = "%c tzset v : v"
external c_mktime : bytes -> int = "%c mktime p : l"
external c_alarm : int -> int = "%c alarm i : i"
external c_nanosleep : bytes -> bytes -> int = "%c nanosleep p p : i"
external c_getrusage : int -> bytes -> int = "%c getrusage i p : i"
external c_utimes : string -> bytes -> int = "%c utimes p p : i"
external c_touch : string -> int -> int = "%c utimes p l : i"
external c_getitimer : interval_timer -> bytes -> int = "%c getitimer i p : i"
external c_setitimer : interval_timer -> bytes -> bytes -> int = "%c setitimer i p p : i"

let gettimeofday () =
  let data = structure 16 in
  ignore (c_gettimeofday data 0);
  get_time data 0 1e6

let time () = floor (gettimeofday ())

let read_tm data =
  let field i = get_int data (4 * i) in
  { tm_sec = field 0; tm_min = field 1; tm_hour = field 2; tm_mday = field 3; tm_mon = field 4; tm_year = field 5;
    tm_wday = field 6; tm_yday = field 7; tm_isdst = field 8 > 0 }

let break_down call convert seconds =
  let clock = structure 8 and data = structure 56 in
  Bytes.set_int64_le clock 0 (Int64.of_float seconds);
  if convert clock data = 0 then fail EINVAL call "" else read_tm data

let gmtime seconds = break_down "gmtime" c_gmtime seconds
let localtime seconds = c_tzset (); break_down "localtime" c_localtime seconds

let mktime tm =
  let data = structure 56 in
  List.iteri (fun i -> set_int data (4 * i)) [ tm.tm_sec; tm.tm_min; tm.tm_hour; tm.tm_mday; tm.tm_mon; tm.tm_year; -1; 0; -1 ];
  let seconds = c_mktime data in
  (* Success sets the day of the week; -1 alone could be a valid time. *)
  if get_int data 24 < 0 then fail ERANGE "mktime" "" else (float seconds, read_tm data)

let alarm seconds = c_alarm seconds

let sleepf seconds =
  let left = times_of 1e9 [ seconds ] in
  if seconds > 0. then uninterrupted (fun () -> check "sleep" "" (c_nanosleep left left))

let sleep seconds = sleepf (float seconds)

let times () =
  let own = structure 144 and children = structure 144 in
  ignore (c_getrusage 0 own);
  ignore (c_getrusage (-1) children);
  { tms_utime = get_time own 0 1e6; tms_stime = get_time own 16 1e6;
    tms_cutime = get_time children 0 1e6; tms_cstime = get_time children 16 1e6 }

let utimes path accessed modified =
  on_path "utimes" path (fun path ->
      if accessed = 0. && modified = 0. then c_touch path 0 else c_utimes path (times_of 1e6 [ accessed; modified ]))

let timer_from call query =
  let data = structure 32 in
  check call "" (query data);
  { it_interval = get_time data 0 1e6; it_value = get_time data 16 1e6 }

let getitimer timer = timer_from "getitimer" (c_getitimer timer)
let setitimer timer { it_interval; it_value } = timer_from "setitimer" (c_setitimer timer (times_of 1e6 [ it_interval; it_value ]))
let truncate path size = on_path "truncate" path (fun path -> c_truncate path size)

(* Users and groups *)

type passwd_entry = {
  pw_name : string; pw_passwd : string; pw_uid : int; pw_gid : int; pw_gecos : string;
  pw_dir : string; pw_shell : string;
}

type group_entry = { gr_name : string; gr_passwd : string; gr_gid : int; gr_mem : string array }

external c_getuid : unit -> int = "%c getuid v : i"
external c_geteuid : unit -> int = "%c geteuid v : i"
external c_getgid : unit -> int = "%c getgid v : i"
external c_getegid : unit -> int = "%c getegid v : i"
external c_setuid : int -> int = "%c setuid i : i"
external c_setgid : int -> int = "%c setgid i : i"
external c_getgroups : int -> bytes -> int = "%c getgroups i p : i"
external c_setgroups : int -> bytes -> int = "%c setgroups l p : i"
external c_initgroups : string -> int -> int = "%c initgroups p i : i"
external c_getlogin : unit -> int = "%c getlogin v : l"
external c_getpwnam : string -> int = "%c getpwnam p : l"
external c_getpwuid : int -> int = "%c getpwuid i : l"
external c_getgrnam : string -> int = "%c getgrnam p : l"
external c_getgrgid : int -> int = "%c getgrgid i : l"
external c_gethostname : bytes -> int -> int = "%c gethostname p l : i"

let getuid () = c_getuid ()
let geteuid () = c_geteuid ()
let getgid () = c_getgid ()
let getegid () = c_getegid ()
let setuid user = check "setuid" "" (c_setuid user)
let setgid group = check "setgid" "" (c_setgid group)
let initgroups user group = check "initgroups" "" (c_initgroups (safe "initgroups" user) group)
let getlogin () = match c_getlogin () with 0 -> fail ENOENT "getlogin" "" | name -> Base.string_at name

let getgroups () =
  let data = structure (4 * 65536) in
  Array.init (checked "getgroups" "" (c_getgroups 65536 data)) (fun i -> get_unsigned data (4 * i))

let setgroups groups =
  let data = structure (4 * Array.length groups) in
  Array.iteri (fun i -> set_int data (4 * i)) groups;
  check "setgroups" "" (c_setgroups (Array.length groups) data)

let text_field entry at = match pointer_at (entry + at) with 0 -> "" | text -> Base.string_at text

let user entry =
  if entry = 0 then raise Not_found;
  let text = text_field entry in
  { pw_name = text 0; pw_passwd = text 8; pw_uid = unsigned_at (entry + 16); pw_gid = unsigned_at (entry + 20);
    pw_gecos = text 24; pw_dir = text 32; pw_shell = text 40 }

let group entry =
  if entry = 0 then raise Not_found;
  { gr_name = text_field entry 0; gr_passwd = text_field entry 8; gr_gid = unsigned_at (entry + 16);
    gr_mem = strings_at (pointer_at (entry + 24)) }

let getpwnam name = user (if Base.is_c_safe name then c_getpwnam name else 0)
let getpwuid id = user (c_getpwuid id)
let getgrnam name = group (if Base.is_c_safe name then c_getgrnam name else 0)
let getgrgid id = group (c_getgrgid id)

let gethostname () =
  let data = structure 256 in
  check "gethostname" "" (c_gethostname data 255);
  up_to_zero data

include CamlinternalUnixUnsupported

external getsockopt_error : int -> error option = "%unsupported sockets"
