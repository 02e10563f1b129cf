(** The errors of [Unix], and its access to C's memory. Here and in the other parts of [Unix], the
    constants and the layouts of structures are those of glibc on x86-64. *)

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

let fail_errno call subject =
  let error = error_of_code (Base.errno ()) in
  if error = EINTR then Sys.poll_actions ();
  fail error call subject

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
