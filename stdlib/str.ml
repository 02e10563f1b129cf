module Regexp = CamlinternalRegexp

type regexp = Regexp.t

let regexp text = Regexp.make (Regexp.parse ~fold:false text)
let regexp_case_fold text = Regexp.make (Regexp.parse ~fold:true text)
let regexp_string text = Regexp.make (Regexp.literal ~fold:false text, 1)
let regexp_string_case_fold text = Regexp.make (Regexp.literal ~fold:true text, 1)

let quote text =
  let quoted = Buffer.create (2 * String.length text) in
  let add c =
    if String.contains "[]*.\\?+^$" c then Buffer.add_char quoted '\\';
    Buffer.add_char quoted c
  in
  String.iter add text;
  Buffer.contents quoted

let between text start stop = String.sub text start (stop - start)
let string_before text stop = between text 0 stop
let string_after text start = between text start (String.length text)
let first_chars = string_before
let last_chars text count = string_after text (String.length text - count)

(* The bounds of the groups of the last match; empty if the last attempt failed. *)
let last_match = ref [||]

let attempt name regexp text ~partial ~start ~last ~step =
  if start < 0 || start > String.length text then invalid_arg name;
  last_match := Regexp.search regexp text ~partial ~start ~last ~step;
  Array.length !last_match > 0

let string_match regexp text start = attempt "Str.string_match" regexp text ~partial:false ~start ~last:start ~step:0

let string_partial_match regexp text start =
  attempt "Str.string_partial_match" regexp text ~partial:true ~start ~last:start ~step:0

let finds regexp text start =
  attempt "Str.search_forward" regexp text ~partial:false ~start ~last:(String.length text) ~step:1

let search_forward regexp text start = if finds regexp text start then !last_match.(0) else raise Not_found

let search_backward regexp text start =
  if attempt "Str.search_backward" regexp text ~partial:false ~start ~last:0 ~step:(-1) then !last_match.(0)
  else raise Not_found

let has_group number = number >= 0 && number < Array.length !last_match / 2
let took_part number = !last_match.(2 * number) >= 0 && !last_match.((2 * number) + 1) >= 0

let bound name number side =
  if not (has_group number) then invalid_arg name
  else if took_part number then !last_match.((2 * number) + side)
  else raise Not_found

let group_beginning number = bound "Str.group_beginning" number 0
let group_end number = bound "Str.group_end" number 1
let match_beginning () = group_beginning 0
let match_end () = group_end 0
let matched_group number text = between text (bound "Str.matched_group" number 0) (bound "Str.matched_group" number 1)
let matched_string text = matched_group 0 text

let replace_matched template text =
  let length = String.length template in
  let result = Buffer.create length in
  let rec copy i =
    if i = length then Buffer.contents result
    else if template.[i] <> '\\' then (Buffer.add_char result template.[i]; copy (i + 1))
    else if i + 1 = length then failwith "Str.replace: illegal backslash sequence"
    else begin
      (match template.[i + 1] with
      | '\\' -> Buffer.add_char result '\\'
      | '0' .. '9' as digit ->
          let number = Char.code digit - 48 in
          if not (has_group number && took_part number) then failwith "Str.replace: reference to unmatched group";
          Buffer.add_string result (matched_group number text)
      | _ -> Buffer.add_substring result template i 2);
      copy (i + 2)
    end
  in
  copy 0

let substitute_first regexp replacement text =
  try
    let start = search_forward regexp text 0 in
    let stop = match_end () in
    String.concat "" [ string_before text start; replacement text; string_after text stop ]
  with Not_found -> text

let global_substitute regexp replacement text =
  let result = Buffer.create (String.length text) in
  let rec replace copied from =
    if from <= String.length text && finds regexp text from then begin
      let start = match_beginning () and stop = match_end () in
      Buffer.add_substring result text copied (start - copied);
      Buffer.add_string result (replacement text);
      replace stop (if stop = start then stop + 1 else stop)
    end
    else Buffer.add_substring result text copied (String.length text - copied)
  in
  replace 0 0;
  Buffer.contents result

let replace_first regexp template text = substitute_first regexp (replace_matched template) text
let global_replace regexp template text = global_substitute regexp (replace_matched template) text

type split_result = Text of string | Delim of string

(* Finds a delimiter that ends after [start]. *)
let finds_delimiter regexp text start =
  finds regexp text start && (match_end () > start || (start < String.length text && finds regexp text (start + 1)))

(* The fields that start between [start] and [last], of which there are at most [limit] if it is positive. *)
let fields regexp text limit ~start ~last =
  let rec from start limit found =
    if start > last then found
    else if limit = 1 || not (finds_delimiter regexp text start) then string_after text start :: found
    else from (match_end ()) (limit - 1) (between text start (match_beginning ()) :: found)
  in
  List.rev (from start limit [])

let bounded_split regexp text limit =
  fields regexp text limit ~start:(if string_match regexp text 0 then match_end () else 0) ~last:(String.length text - 1)

let bounded_split_delim regexp text limit =
  if text = "" then [] else fields regexp text limit ~start:0 ~last:(String.length text)

let bounded_full_split regexp text limit =
  let rec from start limit found =
    if start >= String.length text then found
    else if limit = 1 || not (finds_delimiter regexp text start) then Text (string_after text start) :: found
    else
      let found = if match_beginning () > start then Text (between text start (match_beginning ())) :: found else found in
      from (match_end ()) (limit - 1) (Delim (matched_string text) :: found)
  in
  List.rev (from 0 limit [])

let split regexp text = bounded_split regexp text 0
let split_delim regexp text = bounded_split_delim regexp text 0
let full_split regexp text = bounded_full_split regexp text 0
