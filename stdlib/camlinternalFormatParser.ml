(* The compiler reads the same syntax in literals: see typeck/src/format/syntax.rs. *)

open CamlinternalFormatBasics

let left = 1
let zeros = 2
let signs = 12
let alternate = 16
let absent = -1
let star = -2

let rec spelling = function
  | Start -> ""
  | Conversion (before, Spec (operand, _, _, width, precision)) ->
      let size amount = if amount = star then "%i" else "" in
      spelling before ^ size width ^ size precision ^ operand_spelling operand
  | Skipped (before, Spec (Of_reader, _, _, _, _)) -> spelling before ^ "%_r"
  | Skipped (before, Spec (Of_substitution inner, _, _, _, _)) -> spelling before ^ inner
  | Text (before, _) | Directive (before, _, _) | Skipped (before, _) | Flush before -> spelling before

and operand_spelling = function
  | Of_char -> "%c"
  | Of_string | Of_set _ -> "%s"
  | Of_int -> "%i"
  | Of_int32 -> "%li"
  | Of_int64 -> "%Li"
  | Of_nativeint -> "%ni"
  | Of_float -> "%f"
  | Of_bool -> "%B"
  | Of_printer -> "%a"
  | Of_action -> "%t"
  | Of_reader -> "%r"
  | Of_format inner -> "%{" ^ inner ^ "%}"
  | Of_substitution inner -> "%(" ^ inner ^ "%)"

(* For each argument of some items, whether it is bare. A substitution may bring any conversion, so
   then none is. *)
let rec bareness items later =
  match items with
  | Start -> later
  | Conversion (_, Spec (Of_substitution _, _, _, _, _)) | Skipped (_, Spec (Of_substitution _, _, _, _, _)) -> []
  | Conversion (before, Spec (_, letter, flags, width, precision)) ->
      let bare = String.contains "disc" letter && flags = 0 && width = absent && precision = absent in
      let starred size later = if size = star then true :: later else later in
      bareness before (starred width (starred precision (bare :: later)))
  | Text (before, _) | Directive (before, _, _) | Skipped (before, _) | Flush before -> bareness before later

let rec restyle : type a b c d e f. bool list -> (a, b, c, d, e, f) signature -> (a, b, c, d, e, f) signature =
 fun styles signature ->
  let bare, later = match styles with [] -> (false, []) | bare :: later -> (bare, later) in
  let int rest = if bare then Int rest else Styled_int rest in
  let string rest = if bare then String rest else Styled_string rest in
  let char rest = if bare then Char rest else Styled_char rest in
  match signature with
  | End -> End
  | Int rest -> int (restyle later rest)
  | Styled_int rest -> int (restyle later rest)
  | String rest -> string (restyle later rest)
  | Styled_string rest -> string (restyle later rest)
  | Char rest -> char (restyle later rest)
  | Styled_char rest -> char (restyle later rest)
  | Int32 rest -> Int32 (restyle later rest)
  | Int64 rest -> Int64 (restyle later rest)
  | Nativeint rest -> Nativeint (restyle later rest)
  | Float rest -> Float (restyle later rest)
  | Bool rest -> Bool (restyle later rest)
  | Printer rest -> Printer (restyle later rest)
  | Action rest -> Action (restyle later rest)
  | Reader rest -> Reader (restyle later rest)
  | Skipped_reader rest -> Skipped_reader (restyle styles rest)
  | Format_arg (inner, rest) -> Format_arg (inner, restyle later rest)
  | Substitution (inner, values, readers, rest) -> Substitution (inner, values, readers, restyle later rest)

let assemble signature items text = Format (restyle (bareness items []) signature, items, text)

type cursor = { text : string; mutable at : int; stop : int }

let fail p reason = failwith ("invalid format \"" ^ String.escaped p.text ^ "\": " ^ reason)
let fail_at p position reason = fail p ("at character number " ^ string_of_int position ^ ", " ^ reason)
let sees p choices = p.at < p.stop && String.contains choices p.text.[p.at]
let eat p c = p.at < p.stop && p.text.[p.at] = c && (p.at <- p.at + 1; true)
let since p start = String.sub p.text start (p.at - start)

let next p =
  if p.at = p.stop then fail_at p p.at "unexpected end of format";
  p.at <- p.at + 1;
  p.text.[p.at - 1]

let natural p default =
  let rec digits value =
    if value > Sys.max_string_length then
      fail p ("integer " ^ string_of_int value ^ " is greater than the limit " ^ string_of_int Sys.max_string_length)
    else if sees p "0123456789" then digits ((10 * value) + Char.code (next p) - 48)
    else value
  in
  if sees p "0123456789" then digits 0 else default

let modifiers p =
  let rec flags found = if sees p "-0+ #" then flags (found lor (1 lsl String.index "-0+ #" (next p))) else found in
  let flags = flags 0 in
  let width = if eat p '*' then star else natural p (if flags land (left + zeros) = zeros then 0 else absent) in
  if not (eat p '.') then (flags, width, absent)
  else if eat p '*' then (flags, width, star)
  else
    let flags = if (not (eat p '+')) && eat p '-' && width = absent then flags lor left else flags in
    (flags, width, natural p 0)

(* Drops what the conversion ignores. *)
let normalize operand letter (flags, width, precision) =
  match operand with
  | (Of_int | Of_int32 | Of_int64 | Of_nativeint) when String.contains "dixXou" letter ->
      let flags = if precision <> absent then flags land lnot zeros else flags in
      let flags = if flags land signs <> 0 && String.contains "diu" letter then flags land lnot alternate else flags in
      (flags, width, precision)
  | Of_float -> (flags, width, precision)
  | Of_string | Of_bool -> (flags land left, (if width = absent then precision else width), absent)
  | Of_char when letter = 'c' -> (0, width, absent)
  | Of_set _ | Of_format _ | Of_substitution _ -> (0, width, absent)
  | _ -> (0, absent, absent)

let set p =
  let members = Array.make 32 0 in
  let add low high =
    for c = Char.code low to Char.code high do
      members.(c / 8) <- members.(c / 8) lor (1 lsl (c mod 8))
    done
  in
  let lone_percent position =
    fail p ("'%' alone is not accepted in character sets, use %% instead at position " ^ string_of_int position ^ ".")
  in
  let rec fresh () = match next p with ']' -> () | '-' -> add '-' '-'; fresh () | c -> after c
  and after last =
    match next p with
    | ']' -> add last last
    | '-' when sees p "]" -> add last last; add '-' '-'; fresh ()
    | '-' ->
        let escaped = eat p '%' in
        let high = next p in
        if escaped && high <> '%' && high <> '@' then lone_percent (p.at - 2);
        add last high;
        fresh ()
    | ('%' | '@') as c when last = '%' -> add c c; fresh ()
    | _ when last = '%' -> lone_percent (p.at - 1)
    | c -> add last last; after c
  in
  let flip = if eat p '^' then 255 else 0 in
  after (next p);
  String.init 32 (fun i -> Char.chr (members.(i) lxor flip))

(* The integers up to a [>], if there are between one and [most]; otherwise nothing is consumed. *)
let integers p start most =
  let rec more found =
    while eat p ' ' do () done;
    if found <> [] && eat p '>' then List.rev found
    else
      let sign = if eat p '-' then -1 else 1 in
      let value = try natural p absent with Failure _ -> absent in
      if value = absent || List.length found = most then (p.at <- start; []) else more ((sign * value) :: found)
  in
  more []

let rec items p closer before =
  let start = p.at in
  if start = p.stop then
    match closer with
    | None -> before
    | Some c -> fail p ("unclosed sub-format, expected \"%" ^ String.make 1 c ^ "\" at character number " ^ string_of_int start)
  else
    match (next p, closer) with
    | '%', Some c when eat p c -> before
    | '%', _ -> items p closer (conversion p start before)
    | '@', _ -> items p closer (directive p start before)
    | _ ->
        while p.at < p.stop && not (sees p "%@") do p.at <- p.at + 1 done;
        items p closer (Text (before, since p start))

and conversion p start before =
  let skipped = eat p '_' in
  let modifiers = modifiers p in
  let finish operand letter =
    let flags, width, precision = normalize operand letter modifiers in
    let incompatible flag other =
      fail_at p start
        ("'" ^ flag ^ "' is incompatible with '" ^ String.make 1 other ^ "' in sub-format \""
       ^ String.escaped (since p start) ^ "\"")
    in
    let starred = width = star || (precision = star && operand = Of_float) in
    if skipped && (letter = 'a' || letter = 't') then incompatible "_" letter
    else if skipped && starred then incompatible "*" '_'
    else if starred && String.contains "c[{(" letter then incompatible "*" letter
    else if skipped then Skipped (before, Spec (operand, letter, flags land lnot left, width, precision))
    else Conversion (before, Spec (operand, letter, flags, width, precision))
  in
  match next p with
  | ',' -> before
  | '!' -> Flush before
  | '%' | '@' -> Text (before, since p (p.at - 1))
  | 'l' when sees p "dixXou" -> finish Of_int32 (next p)
  | 'L' when sees p "dixXou" -> finish Of_int64 (next p)
  | 'n' when sees p "dixXou" -> finish Of_nativeint (next p)
  | letter -> finish (operand p start letter) letter

and operand p start = function
  | 'c' | 'C' -> Of_char
  | 's' | 'S' -> Of_string
  | 'd' | 'i' | 'x' | 'X' | 'o' | 'u' | 'N' | 'l' | 'n' | 'L' -> Of_int
  | 'f' | 'e' | 'E' | 'g' | 'G' | 'F' | 'h' | 'H' -> Of_float
  | 'b' | 'B' -> Of_bool
  | 'a' -> Of_printer
  | 't' -> Of_action
  | 'r' -> Of_reader
  | '[' -> Of_set (set p)
  | '{' -> Of_format (spelling (items p (Some '}') Start))
  | '(' -> Of_substitution (spelling (items p (Some ')') Start))
  | '-' | '+' | '#' | ' ' | '_' ->
      fail_at p start
        ("flag '" ^ since p (p.at - 1) ^ "' is only allowed after the '%', before padding and precision")
  | _ -> fail_at p (p.at - 1) ("invalid conversion \"%" ^ since p (p.at - 1) ^ "\"")

and directive p start before =
  let plain directive = Directive (before, directive, since p start) in
  if eat p '%' then if eat p '%' then Directive (before, Escaped '%', "@%") else (p.at <- start + 1; Text (before, "@"))
  else if p.at = p.stop then Text (before, "@")
  else
    match next p with
    | '[' -> description p (plain Begin_description) End_box
    | '{' -> description p (plain Begin_description) End_tag
    | ']' -> plain Close_box
    | '}' -> plain Close_tag
    | ',' -> plain (Break (0, 0))
    | ' ' -> plain (Break (1, 0))
    | ';' -> (
        match if eat p '<' then integers p (start + 2) 2 else [] with
        | [] -> plain (Break (1, 0))
        | [ width ] -> plain (Break (width, 0))
        | width :: offset :: _ -> plain (Break (width, offset)))
    | '?' -> plain Print_flush
    | '\n' -> plain Force_newline
    | '.' -> plain Print_newline
    | '@' -> plain (Escaped '@')
    | '<' -> ( match integers p p.at 1 with [] -> plain (Indication '<') | size :: _ -> plain (Size size))
    | c -> plain (Indication c)

and description p before closing =
  match String.index_from_opt p.text p.at '>' with
  | Some last when sees p "<" && last < p.stop ->
      let inside = items { p with stop = last + 1 } None before in
      p.at <- last + 1;
      Directive (inside, closing, "")
  | _ -> Directive (before, closing, "")

let parse text = items { text; at = 0; stop = String.length text } None Start

let rec format_with render x = function
  | Start -> ""
  | Text (before, text) | Directive (before, _, text) -> format_with render x before ^ text
  | Conversion (before, spec) | Skipped (before, spec) -> format_with render x before ^ render spec x
  | Flush before -> format_with render x before

let format_int format n = format_with CamlinternalFormat.render_int n (parse format)
let format_bits mask format n = format_with (fun spec -> CamlinternalFormat.render_integer spec mask) n (parse format)
let format_float format x = format_with CamlinternalFormat.render_float x (parse format)
