(** [Unix] with labelled arguments. *)

include module type of struct
  include Unix
end
with module LargeFile := Unix.LargeFile

val execv : prog:string -> args:string array -> 'a
(** [Unix.execv], with labels. *)

val execve : prog:string -> args:string array -> env:string array -> 'a
(** [Unix.execve], with labels. *)

val execvp : prog:string -> args:string array -> 'a
(** [Unix.execvp], with labels. *)

val execvpe : prog:string -> args:string array -> env:string array -> 'a
(** [Unix.execvpe], with labels. *)

val waitpid : mode:wait_flag list -> int -> int * process_status
(** [Unix.waitpid], with labels. *)

val openfile : string -> mode:open_flag list -> perm:file_perm -> file_descr
(** [Unix.openfile], with labels. *)

val read : file_descr -> buf:bytes -> pos:int -> len:int -> int
(** [Unix.read], with labels. *)

val read_bigarray :
  file_descr -> buf:(_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> pos:int -> len:int ->
  int
(** [Unix.read_bigarray], with labels. *)

val write : file_descr -> buf:bytes -> pos:int -> len:int -> int
(** [Unix.write], with labels. *)

val write_bigarray :
  file_descr -> buf:(_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> pos:int -> len:int ->
  int
(** [Unix.write_bigarray], with labels. *)

val single_write : file_descr -> buf:bytes -> pos:int -> len:int -> int
(** [Unix.single_write], with labels. *)

val write_substring : file_descr -> buf:string -> pos:int -> len:int -> int
(** [Unix.write_substring], with labels. *)

val single_write_substring : file_descr -> buf:string -> pos:int -> len:int -> int
(** [Unix.single_write_substring], with labels. *)

val single_write_bigarray :
  file_descr -> buf:(_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> pos:int -> len:int ->
  int
(** [Unix.single_write_bigarray], with labels. *)

val lseek : file_descr -> int -> mode:seek_command -> int
(** [Unix.lseek], with labels. *)

val truncate : string -> len:int -> unit
(** [Unix.truncate], with labels. *)

val ftruncate : file_descr -> len:int -> unit
(** [Unix.ftruncate], with labels. *)

val map_file :
  file_descr -> ?pos:int64 -> kind:('a, 'b) Stdlib.Bigarray.kind -> layout:'c Stdlib.Bigarray.layout ->
  shared:bool -> dims:int array -> ('a, 'b, 'c) Stdlib.Bigarray.Genarray.t
(** [Unix.map_file], with labels. *)

val rename : src:string -> dst:string -> unit
(** [Unix.rename], with labels. *)

val link : ?follow:bool -> src:string -> dst:string -> unit
(** [Unix.link], with labels. *)

val chmod : string -> perm:file_perm -> unit
(** [Unix.chmod], with labels. *)

val fchmod : file_descr -> perm:file_perm -> unit
(** [Unix.fchmod], with labels. *)

val chown : string -> uid:int -> gid:int -> unit
(** [Unix.chown], with labels. *)

val fchown : file_descr -> uid:int -> gid:int -> unit
(** [Unix.fchown], with labels. *)

val access : string -> perm:access_permission list -> unit
(** [Unix.access], with labels. *)

val dup2 : ?cloexec:bool -> src:file_descr -> dst:file_descr -> unit
(** [Unix.dup2], with labels. *)

val mkdir : string -> perm:file_perm -> unit
(** [Unix.mkdir], with labels. *)

val mkfifo : string -> perm:file_perm -> unit
(** [Unix.mkfifo], with labels. *)

val create_process :
  prog:string -> args:string array -> stdin:file_descr -> stdout:file_descr -> stderr:file_descr -> int
(** [Unix.create_process], with labels. *)

val create_process_env :
  prog:string -> args:string array -> env:string array -> stdin:file_descr -> stdout:file_descr ->
  stderr:file_descr -> int
(** [Unix.create_process_env], with labels. *)

val open_process_full : string -> env:string array -> in_channel * out_channel * in_channel
(** [Unix.open_process_full], with labels. *)

val symlink : ?to_dir:bool -> src:string -> dst:string -> unit
(** [Unix.symlink], with labels. *)

val select :
  read:file_descr list -> write:file_descr list -> except:file_descr list -> timeout:float ->
  file_descr list * file_descr list * file_descr list
(** [Unix.select], with labels. *)

val lockf : file_descr -> mode:lock_command -> len:int -> unit
(** [Unix.lockf], with labels. *)

val kill : pid:int -> signal:int -> unit
(** [Unix.kill], with labels. *)

val sigprocmask : mode:sigprocmask_command -> int list -> int list
(** [Unix.sigprocmask], with labels. *)

val utimes : string -> access:float -> modif:float -> unit
(** [Unix.utimes], with labels. *)

val socket : ?cloexec:bool -> domain:socket_domain -> kind:socket_type -> protocol:int -> file_descr
(** [Unix.socket], with labels. *)

val socketpair : ?cloexec:bool -> domain:socket_domain -> kind:socket_type -> protocol:int -> file_descr * file_descr
(** [Unix.socketpair], with labels. *)

val bind : file_descr -> addr:sockaddr -> unit
(** [Unix.bind], with labels. *)

val connect : file_descr -> addr:sockaddr -> unit
(** [Unix.connect], with labels. *)

val listen : file_descr -> max:int -> unit
(** [Unix.listen], with labels. *)

val shutdown : file_descr -> mode:shutdown_command -> unit
(** [Unix.shutdown], with labels. *)

val recv : file_descr -> buf:bytes -> pos:int -> len:int -> mode:msg_flag list -> int
(** [Unix.recv], with labels. *)

val recvfrom : file_descr -> buf:bytes -> pos:int -> len:int -> mode:msg_flag list -> int * sockaddr
(** [Unix.recvfrom], with labels. *)

val send : file_descr -> buf:bytes -> pos:int -> len:int -> mode:msg_flag list -> int
(** [Unix.send], with labels. *)

val send_substring : file_descr -> buf:string -> pos:int -> len:int -> mode:msg_flag list -> int
(** [Unix.send_substring], with labels. *)

val sendto : file_descr -> buf:bytes -> pos:int -> len:int -> mode:msg_flag list -> addr:sockaddr -> int
(** [Unix.sendto], with labels. *)

val sendto_substring : file_descr -> buf:string -> pos:int -> len:int -> mode:msg_flag list -> sockaddr -> int
(** [Unix.sendto_substring], with labels. *)

val establish_server : (in_channel -> out_channel -> unit) -> addr:sockaddr -> unit
(** [Unix.establish_server], with labels. *)

val getservbyname : string -> protocol:string -> service_entry
(** [Unix.getservbyname], with labels. *)

val getservbyport : int -> protocol:string -> service_entry
(** [Unix.getservbyport], with labels. *)

val tcsetattr : file_descr -> mode:setattr_when -> terminal_io -> unit
(** [Unix.tcsetattr], with labels. *)

val tcsendbreak : file_descr -> duration:int -> unit
(** [Unix.tcsendbreak], with labels. *)

val tcflush : file_descr -> mode:flush_queue -> unit
(** [Unix.tcflush], with labels. *)

val tcflow : file_descr -> mode:flow_action -> unit
(** [Unix.tcflow], with labels. *)

(** [Unix.LargeFile], with labels. *)
module LargeFile : sig
  include module type of struct
    include Unix.LargeFile
  end

  val lseek : file_descr -> int64 -> mode:seek_command -> int64
  (** [Unix.LargeFile.lseek], with labels. *)

  val truncate : string -> len:int64 -> unit
  (** [Unix.LargeFile.truncate], with labels. *)

  val ftruncate : file_descr -> len:int64 -> unit
  (** [Unix.LargeFile.ftruncate], with labels. *)
end
