type spec =
  | Unit of (unit -> unit)
  | Bool of (bool -> unit)
  | Set of bool ref
  | Clear of bool ref
  | String of (string -> unit)
  | Set_string of string ref
  | Int of (int -> unit)
  | Set_int of int ref
  | Float of (float -> unit)
  | Set_float of float ref
  | Tuple of spec list
  | Symbol of string list * (string -> unit)
  | Rest of (string -> unit)
  | Rest_all of (string list -> unit)
  | Expand of (string -> string array)

type key = string
type doc = string
type usage_msg = string
type anon_fun = (string -> unit)

exception Bad of string
exception Help of string

(** The command line is wrong, for this reason. *)
exception Rejected of string

exception Help_wanted

let current = ref 0

(* Usage messages *)

let with_help options =
  let help key =
    if List.exists (fun (k, _, _) -> k = key) options then []
    else [ (key, Unit (fun () -> raise Help_wanted), " Display this list of options") ]
  in
  options @ help "-help" @ help "--help"

let choices opening separator closing = function
  | [] -> "<none>"
  | symbols -> opening ^ String.concat separator symbols ^ closing

let usage_string options heading =
  let line = function
    | _, _, "" -> ""
    | key, Symbol (symbols, _), doc -> "  " ^ key ^ " " ^ choices "{" "|" "}" symbols ^ doc ^ "\n"
    | key, _, doc -> "  " ^ key ^ " " ^ doc ^ "\n"
  in
  String.concat "" (heading :: "\n" :: List.map line (with_help options))

let usage options heading = prerr_string (usage_string options heading)

(** Where the description starts, after the name of the option's argument. *)
let description_start doc =
  let rec skip i = if i < String.length doc && doc.[i] = ' ' then skip (i + 1) else i in
  match (String.index_opt doc '\t', String.index_opt doc ' ') with
  | Some i, _ | None, Some i -> skip (i + 1)
  | None, None -> String.length doc

let align ?(limit = max_int) options =
  let options = with_help options in
  let width = function
    | key, Symbol _, _ -> String.length key
    | key, _, doc -> String.length key + description_start doc
  in
  let column = min limit (List.fold_left (fun widest option -> max widest (width option)) 0 options) in
  let pad ((key, spec, doc) as option) =
    let start = description_start doc and tab = String.index_opt doc '\t' in
    let doc = String.mapi (fun i c -> if tab = Some i then ' ' else c) doc in
    let spaces count = String.make (max 0 count) ' ' in
    match spec with
    | _ when doc = "" -> option
    | Symbol _ -> (key, spec, "\n   " ^ spaces (column - start) ^ doc)
    | _ ->
        let description = String.sub doc start (String.length doc - start) in
        (key, spec, String.sub doc 0 start ^ spaces (column - width option) ^ description)
  in
  List.map pad options

(* Parsing *)

(** The action of an option as written, and the value after its [=] if it has one. *)
let look_up options word =
  let find key = List.find_map (fun (k, spec, _) -> if k = key then Some spec else None) options in
  let joined i = (find (String.sub word 0 i), Some (String.sub word (i + 1) (String.length word - i - 1))) in
  match (find word, Option.map joined (String.index_opt word '=')) with
  | Some spec, _ -> (spec, None)
  | None, Some (Some spec, value) -> (spec, value)
  | _ when word = "-help" || word = "--help" -> raise Help_wanted
  | _ -> raise (Rejected ("unknown option '" ^ word ^ "'"))

let perform ~expand current argv word spec joined =
  let wrong value expected =
    raise (Rejected ("wrong argument '" ^ value ^ "'; option '" ^ word ^ "' expects " ^ expected))
  in
  let more () = !current + 1 < Array.length !argv in
  let no_value () = Option.iter (fun value -> wrong value "no argument") joined in
  let with_value f =
    match joined with
    | Some value -> f value
    | None when more () -> f !argv.(!current + 1); incr current
    | None -> raise (Rejected ("option '" ^ word ^ "' needs an argument"))
  in
  let parsed read expected f =
    with_value (fun value -> match read value with Some x -> f x | None -> wrong value expected)
  in
  let rec run = function
    | Unit f -> no_value (); f ()
    | Set flag -> no_value (); flag := true
    | Clear flag -> no_value (); flag := false
    | Bool f -> parsed bool_of_string_opt "a boolean" f
    | String f -> with_value f
    | Int f -> parsed int_of_string_opt "an integer" f
    | Float f -> parsed float_of_string_opt "a float" f
    | Set_string cell -> run (String (( := ) cell))
    | Set_int cell -> run (Int (( := ) cell))
    | Set_float cell -> run (Float (( := ) cell))
    | Symbol (symbols, f) ->
        parsed (fun value -> List.find_opt (( = ) value) symbols) ("one of: " ^ choices "" " " "" symbols) f
    | Tuple specs -> no_value (); List.iter run specs
    | Rest f -> no_value (); while more () do with_value f done
    | Rest_all f ->
        let values = ref [] in
        run (Rest (fun value -> values := value :: !values));
        f (List.rev !values)
    | Expand f ->
        if not expand then invalid_arg "Arg.Expand is is only allowed with Arg.parse_and_expand_argv_dynamic";
        let inserted = ref [||] in
        with_value (fun value -> inserted := f value);
        let next = !current + 1 in
        argv := Array.concat [ Array.sub !argv 0 next; !inserted; Array.sub !argv next (Array.length !argv - next) ]
  in
  run spec

let parse_words ~expand current argv options anonymous heading =
  let program = if !current < Array.length !argv then !argv.(!current) else "(?)" in
  incr current;
  while !current < Array.length !argv do
    let word = !argv.(!current) in
    (try
       if String.starts_with ~prefix:"-" word then
         let spec, joined = look_up !options word in
         perform ~expand current argv word spec joined
       else anonymous word
     with
    | Bad reason | Rejected reason -> raise (Bad (program ^ ": " ^ reason ^ ".\n" ^ usage_string !options heading))
    | Help_wanted -> raise (Help (usage_string !options heading)));
    incr current
  done

let parse_and_expand_argv_dynamic current argv options anonymous heading =
  parse_words ~expand:true current argv options anonymous heading

let parse_argv_dynamic ?(current = current) argv options anonymous heading =
  parse_words ~expand:false current (ref argv) options anonymous heading

let parse_argv ?current argv options anonymous heading =
  parse_argv_dynamic ?current argv (ref options) anonymous heading

let or_exit parse =
  try parse () with Bad message -> prerr_string message; exit 2 | Help message -> print_string message; exit 0

let parse_dynamic options anonymous heading = or_exit (fun () -> parse_argv_dynamic Sys.argv options anonymous heading)
let parse options anonymous heading = parse_dynamic (ref options) anonymous heading

let parse_expand options anonymous heading =
  or_exit (fun () -> parse_and_expand_argv_dynamic (ref !current) (ref Sys.argv) (ref options) anonymous heading)

(* Files of arguments *)

let read_words terminator path =
  let source = open_in_bin path and word = Buffer.create 64 in
  let take () = let text = Buffer.contents word in Buffer.clear word; text in
  let rec words () =
    match input_char source with
    | exception End_of_file -> if Buffer.length word = 0 then [] else [ take () ]
    | c when c = terminator -> let text = take () in text :: words ()
    | c -> Buffer.add_char word c; words ()
  in
  Array.of_list (Fun.protect ~finally:(fun () -> close_in_noerr source) words)

let read_arg0 path = read_words '\000' path

let read_arg path =
  let chop line = if String.ends_with ~suffix:"\r" line then String.sub line 0 (String.length line - 1) else line in
  Array.map chop (read_words '\n' path)

let write_words terminator path words =
  let target = open_out_bin path in
  Array.iter (fun word -> output_string target word; output_char target terminator) words;
  close_out target

let write_arg path words = write_words '\n' path words
let write_arg0 path words = write_words '\000' path words
