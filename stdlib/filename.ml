let current_dir_name = "."
let parent_dir_name = ".."
let dir_sep = "/"
let null = "/dev/null"

let concat directory name =
  if directory = "" || String.ends_with ~suffix:"/" directory then directory ^ name else directory ^ "/" ^ name

let is_relative path = path = "" || path.[0] <> '/'

let is_implicit path =
  is_relative path && not (String.starts_with ~prefix:"./" path || String.starts_with ~prefix:"../" path)

(* Parts of a path *)

(** Moves [stop] back over the characters that pass a test. *)
let rec back_over p path stop = if stop > 0 && p path.[stop - 1] then back_over p path (stop - 1) else stop

let before_slashes path stop = back_over (fun c -> c = '/') path stop
let before_name path stop = back_over (fun c -> c <> '/') path stop

let basename path =
  match before_slashes path (String.length path) with
  | 0 -> if path = "" then current_dir_name else dir_sep
  | stop ->
      let start = before_name path stop in
      String.sub path start (stop - start)

let dirname path =
  match before_slashes path (before_name path (before_slashes path (String.length path))) with
  | 0 -> if is_relative path then current_dir_name else dir_sep
  | stop -> String.sub path 0 stop

let check_suffix path suffix = String.ends_with ~suffix path

let chop_suffix_opt ~suffix path =
  if check_suffix path suffix then Some (String.sub path 0 (String.length path - String.length suffix)) else None

let chop_suffix path suffix =
  match chop_suffix_opt ~suffix path with Some stem -> stem | None -> invalid_arg "Filename.chop_suffix"

(* The dots that start a name, as in [.profile], do not start an extension. *)
let extension path =
  let size = String.length path in
  let after_dot = back_over (fun c -> c <> '.' && c <> '/') path size in
  let stem_end = back_over (fun c -> c = '.') path after_dot in
  if stem_end = 0 || path.[stem_end - 1] = '/' then "" else String.sub path (after_dot - 1) (size - after_dot + 1)

let remove_extension path = match extension path with "" -> path | suffix -> chop_suffix path suffix

let chop_extension path =
  match extension path with "" -> invalid_arg "Filename.chop_extension" | suffix -> chop_suffix path suffix

(* Shell commands *)

let quote text = "'" ^ String.concat "'\\''" (String.split_on_char '\'' text) ^ "'"

let quote_command program ?stdin ?stdout ?stderr arguments =
  let redirect operator = function None -> "" | Some path -> operator ^ quote path in
  String.concat " " (List.map quote (program :: arguments))
  ^ redirect " <" stdin ^ redirect " >" stdout
  ^ if stderr <> None && stderr = stdout then " 2>&1" else redirect " 2>" stderr

(* Temporary files *)

external getrandom : bytes -> int -> int -> int = "%c getrandom p l i : l"

let temp_dir_name = ref (match Sys.getenv_opt "TMPDIR" with Some directory -> directory | None -> "/tmp")
let get_temp_dir_name () = !temp_dir_name
let set_temp_dir_name directory = temp_dir_name := directory

(** Calls [create] on random paths, until one is free or too many have failed. *)
let with_fresh_path directory prefix suffix create =
  let rec attempt tries =
    let noise = Bytes.create 6 in
    if getrandom noise 6 0 < 0 then CamlinternalBase.(system_error (errno ()));
    let digits = String.init 6 (fun i -> "0123456789abcdef".[Bytes.get_uint8 noise i land 15]) in
    let path = concat directory (prefix ^ digits ^ suffix) in
    try (path, create path) with Sys_error _ when tries > 0 -> attempt (tries - 1)
  in
  attempt 20

let open_temp_file ?(mode = [ Open_text ]) ?(perms = 0o600) ?(temp_dir = !temp_dir_name) prefix suffix =
  with_fresh_path temp_dir prefix suffix (open_out_gen (Open_wronly :: Open_creat :: Open_excl :: mode) perms)

let temp_file ?temp_dir prefix suffix =
  let path, channel = open_temp_file ?temp_dir prefix suffix in
  close_out channel;
  path

let temp_dir ?(temp_dir = !temp_dir_name) ?(perms = 0o700) prefix suffix =
  fst (with_fresh_path temp_dir prefix suffix (fun path -> Sys.mkdir path perms))
