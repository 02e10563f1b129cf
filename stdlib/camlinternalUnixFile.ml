(** The descriptors, files and directories of [Unix]. *)

open CamlinternalUnixBase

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

external c_lseek : int -> int64 -> seek_command -> int64 = "%c lseek i q i : q"
external c_truncate : string -> int64 -> int = "%c truncate p q : i"
external c_ftruncate : int -> int64 -> int = "%c ftruncate i q : i"
external c_stat : string -> bytes -> int = "%c stat p p : i"
external c_lstat : string -> bytes -> int = "%c lstat p p : i"
external c_fstat : int -> bytes -> int = "%c fstat i p : i"

module Wide = struct
  let lseek fd offset command = match c_lseek fd offset command with -1L -> fail_errno "lseek" "" | reached -> reached
  let truncate path size = on_path "truncate" path (fun path -> c_truncate path size)
  let ftruncate fd size = check "ftruncate" "" (c_ftruncate fd size)
end

let lseek fd offset command =
  let reached = Wide.lseek fd (Int64.of_int offset) command in
  if reached > Int64.of_int max_int then fail EOVERFLOW "lseek" "" else Int64.to_int reached

let truncate path size = Wide.truncate path (Int64.of_int size)
let ftruncate fd size = Wide.ftruncate fd (Int64.of_int size)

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

  include Wide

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
