(** How a program ends. The compiler calls [finish] and [uncaught], and raises [lazy_undefined]. *)

open CamlinternalBase

type value

external inspect : exn -> value = "%identity"
external is_int : value -> bool = "%obj_is_int"
external tag : value -> int = "%obj_tag"
external size : value -> int = "%obj_size"
external field : value -> int -> value = "%obj_field"
external to_int : value -> int = "%identity"
external to_string : value -> string = "%identity"
external backtrace_address : unit -> int = "%c mlcc_backtrace v : l"

let lazy_undefined = CamlinternalLazy.Undefined
let string_tag = 252
let constructor value = if tag value = 0 then field value 0 else value
let name value = to_string (field (constructor value) 0)

(** [Name] or [Name(a, b)], where [block] shows the fields of [arguments], from [first] on, that are not
    integers. *)
let show block value arguments first =
  let rec from i =
    let argument = field arguments i in
    let text = if is_int argument then string_of_int (to_int argument) else block argument in
    if i + 1 = size arguments then text ^ ")" else text ^ ", " ^ from (i + 1)
  in
  if tag value = 0 then name value ^ "(" ^ from first else name value

let describe exn =
  let block argument = if tag argument = string_tag then "\"" ^ to_string argument ^ "\"" else "_" in
  let value = inspect exn in
  match exn with
  | Match_failure _ | Assert_failure _ | Undefined_recursive_module _ -> show block value (field value 1) 0
  | _ -> show block value value 1

(** The lines of the last exception's backtrace. *)
let backtrace () = string_at (backtrace_address ())

(** Takes an exception and its backtrace. It is set when the program uses [Printexc], whose messages are
    fuller. *)
let uncaught_handler : (exn -> string -> unit) option ref = ref None

let uncaught exn =
  let backtrace = backtrace () in
  (try do_at_exit () with _ -> CamlinternalChannel.flush_all ());
  (match !uncaught_handler with
  | None -> CamlinternalChannel.report ("Fatal error: exception " ^ describe exn ^ "\n" ^ backtrace)
  | Some handler -> handler exn backtrace);
  CamlinternalChannel.flush_all ();
  CamlinternalChannel.exit 2

let finish () = try exit 0 with exn -> uncaught exn
