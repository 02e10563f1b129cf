(** Buffered input and output on file descriptors. No function here checks the bounds of its arguments. *)

[@@@mlcc.no_stdlib]

open CamlinternalBase
open Ref

external read : int -> bytes -> int -> int = "%c read i p l : l"
external write : int -> bytes -> int -> int = "%c write i p l : l"
external lseek : int -> int -> int -> int = "%c lseek i l i : l"
external open_path : string -> int -> int -> int = "%c open p i i : i"
external close_descriptor : int -> int = "%c close i : i"
external exit : int -> unit = "%c exit i : v"

type t = {
  mutable fd : int;  (** Negative once closed. *)
  buffer : bytes;
  mutable next : int;  (** Where the next byte is read or written. *)
  mutable limit : int;
      (** For input, the end of the data. For output, the capacity, or 0 if the channel is closed or
          unbuffered: one test then serves the fast path. *)
  mutable offset : int;  (** The descriptor's position in its file. *)
  mutable failed : bool;  (** Whether the program has been told that the last write failed. *)
}

let capacity = 65536

let create fd limit =
  { fd; buffer = bytes_create capacity; next = 0; limit; offset = lseek fd 0 1; failed = false }

(** Runs the handlers of the signals that have arrived. [Sys.signal] sets it. *)
let run_handlers = ref (fun () -> ())

let open_outputs : t list ref = ref []
let input_of_descriptor fd = create fd 0

let output_of_descriptor fd =
  let channel = create fd capacity in
  open_outputs := channel :: !open_outputs;
  channel

let open_file path flags permissions =
  let close_on_exec = 0o2000000 in
  check_path path;
  let fd = open_path path (flags lor close_on_exec) permissions in
  if fd < 0 then path_error path (errno ());
  fd

let transfer_error code = if code = would_block then raise Sys_blocked_io else system_error code

let seek_descriptor channel position whence =
  let reached = lseek channel.fd position whence in
  if reached < 0 then system_error (errno ());
  reached

let length channel =
  let size = seek_descriptor channel 0 2 in
  ignore (seek_descriptor channel channel.offset 0);
  size

let close channel =
  let fd = channel.fd in
  let rec others = function [] -> [] | c :: rest -> if c == channel then rest else c :: others rest in
  open_outputs := others !open_outputs;
  channel.fd <- -1;
  channel.next <- 0;
  channel.limit <- 0;
  if fd >= 0 && close_descriptor fd < 0 then system_error (errno ())

(* Output *)

(** Writes out the buffer, and returns 0 or an error code. *)
let rec drain channel =
  if channel.next = 0 then 0
  else
    let written = write channel.fd channel.buffer channel.next in
    if written >= 0 then begin
      channel.next <- channel.next - written;
      channel.offset <- channel.offset + written;
      channel.failed <- false;
      bytes_blit channel.buffer written channel.buffer 0 channel.next;
      drain channel
    end
    else
      let code = errno () in
      if code = interrupted then (!run_handlers (); drain channel) else code

let flush channel =
  let code = drain channel in
  !run_handlers ();
  if code <> 0 then begin
    channel.failed <- true;
    if code = bad_descriptor || code = broken_pipe then channel.next <- 0;
    transfer_error code
  end

let flush_all () =
  let rec each = function [] -> () | channel :: rest -> ignore (drain channel); each rest in
  each !open_outputs

(** Writes to standard error, bypassing its channel. *)
let report text = ignore (write 2 (as_bytes text) (string_length text))

(** Flushes every channel and ends the process. Output that is lost unknown to the program is fatal. *)
let flush_and_exit status =
  let rec each status = function
    | [] -> exit status
    | channel :: rest ->
        let code = drain channel in
        if code = 0 || channel.failed then each status rest
        else begin
          flush_all ();
          report ("Fatal error: exception Sys_error(\"" ^ error_text code ^ "\")\n");
          exit (if status = 0 then 2 else status)
        end
  in
  each status !open_outputs

let[@inline never] rec output_slowly channel source start count =
  if channel.fd < 0 && count > 0 then system_error bad_descriptor;
  let part = min count (capacity - channel.next) in
  bytes_blit source start channel.buffer channel.next part;
  channel.next <- channel.next + part;
  if channel.next >= channel.limit then flush channel;
  if part < count then output_slowly channel source (start + part) (count - part)

let output channel source start count =
  let next = channel.next in
  if count < channel.limit - next then begin
    bytes_blit source start channel.buffer next count;
    channel.next <- next + count
  end
  else output_slowly channel source start count

let output_string channel text = output channel (as_bytes text) 0 (string_length text)

let[@inline never] output_char_slowly channel c =
  if channel.fd < 0 then system_error bad_descriptor;
  flush channel;
  bytes_set channel.buffer 0 c;
  channel.next <- 1;
  if channel.limit = 0 then flush channel

let output_char channel c =
  let next = channel.next in
  if next < channel.limit then begin
    bytes_set channel.buffer next c;
    channel.next <- next + 1
  end
  else output_char_slowly channel c

let output_int channel n =
  let stop = channel.next + CamlinternalNumber.int_width n in
  if stop < channel.limit then begin
    CamlinternalNumber.write_int channel.buffer stop n;
    channel.next <- stop
  end
  else output_string channel (CamlinternalNumber.string_of_int n)

let output_position channel = channel.offset + channel.next

let seek_output channel position =
  flush channel;
  channel.offset <- seek_descriptor channel position 0

(* Input *)

(** Replaces the buffer's contents, all of which have been read, and says whether there was more. *)
let[@inline never] rec refill channel =
  !run_handlers ();
  let count = read channel.fd channel.buffer capacity in
  if count < 0 then
    let code = errno () in
    if code = interrupted then refill channel else transfer_error code
  else begin
    channel.next <- 0;
    channel.limit <- count;
    channel.offset <- channel.offset + count;
    count > 0
  end

let[@inline] has_input channel = channel.next < channel.limit || refill channel

let input_char channel =
  if not (has_input channel) then raise End_of_file;
  let next = channel.next in
  channel.next <- next + 1;
  bytes_get channel.buffer next

let input channel target start count =
  if count > 0 && has_input channel then begin
    let part = min count (channel.limit - channel.next) in
    bytes_blit channel.buffer channel.next target start part;
    channel.next <- channel.next + part;
    part
  end
  else 0

(** Reads until [count] bytes have come or the input ends, and returns how many came. *)
let input_up_to channel target start count =
  let rec from got =
    let part = input channel target (start + got) (count - got) in
    if part = 0 then got else from (got + part)
  in
  from 0

(** Joins pieces of [total] length, which come last first. *)
let join_reversed pieces total =
  let joined = new_bytes total in
  let rec copy stop = function
    | [] -> as_string joined
    | piece :: earlier ->
        let start = stop - bytes_length piece in
        bytes_blit piece 0 joined start (stop - start);
        copy start earlier
  in
  copy total pieces

let input_line channel =
  let rec gather pieces total =
    let buffer = channel.buffer and start = channel.next and limit = channel.limit in
    let stop = ref start in
    while !stop < limit && bytes_get buffer !stop <> '\n' do incr stop done;
    let piece = bytes_sub buffer start (!stop - start) and total = total + !stop - start in
    channel.next <- min (!stop + 1) limit;
    if !stop = limit && refill channel then gather (piece :: pieces) total
    else match pieces with [] -> as_string piece | _ -> join_reversed (piece :: pieces) total
  in
  if has_input channel then gather [] 0 else raise End_of_file

let input_position channel = channel.offset - (channel.limit - channel.next)

let seek_input channel position =
  let start = channel.offset - channel.limit in
  if position >= start && position <= channel.offset && channel.fd >= 0 then channel.next <- position - start
  else begin
    channel.offset <- seek_descriptor channel position 0;
    channel.next <- 0;
    channel.limit <- 0
  end
