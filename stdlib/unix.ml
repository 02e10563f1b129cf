include CamlinternalUnixBase
include CamlinternalUnixFile
include CamlinternalUnixProcess
include CamlinternalUnixUnsupported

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

external getsockopt_error : int -> error option = "%unsupported sockets"
