[@@@mlcc.no_stdlib]

(** What a format literal compiles to.

    A format has two halves. Its {!signature} is typed and lists only the arguments; its {!items}
    are plain data and say what to print or scan. So the code that is specialised for each type of
    format only gathers arguments, and one copy of everything else serves the whole program. *)

type box = Horizontal | Vertical | Consistent | Packing | Structural

(** An [@] indication. Only [Format] gives it a meaning; [Printf] and [Scanf] see its text. *)
type directive =
  | Open_box of box * int
  | Open_tag of string
  | Begin_description  (** The items up to the next [End_box] or [End_tag] describe a box or tag. *)
  | End_box
  | End_tag
  | Close_box
  | Close_tag
  | Break of int * int
  | Force_newline
  | Print_flush
  | Print_newline
  | Size of int
  | Escaped of char
  | Indication of char

(** What a conversion works on. The strings of the last two spell the type of a format. *)
type operand =
  | Of_char
  | Of_string
  | Of_int
  | Of_int32
  | Of_int64
  | Of_nativeint
  | Of_float
  | Of_bool
  | Of_printer
  | Of_action
  | Of_reader
  | Of_set of string  (** 256 bits, one for each character. *)
  | Of_format of string
  | Of_substitution of string

(** Operand, letter, flags, width and precision. The flags [-], [0], [+], space and [#] are the bits
    1, 2, 4, 8 and 16. A width or a precision is -1 if it is absent and -2 if it is [*]. *)
type spec = Spec of operand * char * int * int * int

(** The last item comes first, as the last argument does once they are gathered. *)
type items =
  | Start
  | Text of items * string
  | Directive of items * directive * string
  | Conversion of items * spec
  | Skipped of items * spec
  | Flush of items

(** Says which parameters two function types share, and nothing at run time. *)
type (_, _) alike =
  | Unrelated : ('a, 'b) alike
  | Any : ('a, 'b) alike -> ('x -> 'a, 'y -> 'b) alike
  | Same : ('a, 'b) alike -> ('x -> 'a, 'x -> 'b) alike
  | Same_result : ('a, 'b) alike -> (('i -> 'x) -> 'a, ('j -> 'x) -> 'b) alike

(** [Int], [String] and [Char] promise a bare [%d], [%s] or [%c], so that a program that uses no
    other form links no padding or escaping. *)
type (_, _, _, _, _, _) signature =
  | End : ('f, 'b, 'c, 'e, 'e, 'f) signature
  | Int : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (int -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | String : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (string -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Char : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (char -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Styled_int : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (int -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Styled_string : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (string -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Styled_char : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (char -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Int32 : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (int32 -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Int64 : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (int64 -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Nativeint : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (nativeint -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Float : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (float -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Bool : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (bool -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Printer :
      ('a, 'b, 'c, 'd, 'e, 'f) signature
      -> (('b -> 'x -> 'c) -> 'x -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Action : ('a, 'b, 'c, 'd, 'e, 'f) signature -> (('b -> 'c) -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Reader : ('a, 'b, 'c, 'd, 'e, 'f) signature -> ('x -> 'a, 'b, 'c, ('b -> 'x) -> 'd, 'e, 'f) signature
  | Skipped_reader : ('a, 'b, 'c, 'd, 'e, 'f) signature -> ('a, 'b, 'c, ('b -> 'x) -> 'd, 'e, 'f) signature
  | Format_arg :
      ('g, 'h, 'i, 'j, 'k, 'l) signature * ('a, 'b, 'c, 'd, 'e, 'f) signature
      -> (('g, 'h, 'i, 'j, 'k, 'l) format6 -> 'a, 'b, 'c, 'd, 'e, 'f) signature
  | Substitution :
      ('g, 'h, 'i, 'j, 'k, 'l) signature * ('g, 'a) alike * ('j, 'd) alike * ('a, 'b, 'c, 'd, 'e, 'f) signature
      -> (('g, 'h, 'i, 'j, 'k, 'l) format6 -> 'a, 'b, 'c, 'd, 'e, 'f) signature
      (** The rest of the signature starts with the arguments of the format to be substituted. *)

and ('a, 'b, 'c, 'd, 'e, 'f) format6 = Format of ('a, 'b, 'c, 'd, 'e, 'f) signature * items * string

(** The text that a format was written as. *)
let source (Format (_, _, text)) = text

(** [append first second] is the items of [first], then those of [second]. *)
let rec append first = function
  | Start -> first
  | Text (before, text) -> Text (append first before, text)
  | Directive (before, directive, text) -> Directive (append first before, directive, text)
  | Conversion (before, spec) -> Conversion (append first before, spec)
  | Skipped (before, spec) -> Skipped (append first before, spec)
  | Flush before -> Flush (append first before)

let rec chain : type a b c d e f g h.
    (a, b, c, d, e, f) signature -> (f, b, c, e, g, h) signature -> (a, b, c, d, g, h) signature =
 fun first next ->
  match first with
  | End -> next
  | Int rest -> Int (chain rest next)
  | String rest -> String (chain rest next)
  | Char rest -> Char (chain rest next)
  | Styled_int rest -> Styled_int (chain rest next)
  | Styled_string rest -> Styled_string (chain rest next)
  | Styled_char rest -> Styled_char (chain rest next)
  | Int32 rest -> Int32 (chain rest next)
  | Int64 rest -> Int64 (chain rest next)
  | Nativeint rest -> Nativeint (chain rest next)
  | Float rest -> Float (chain rest next)
  | Bool rest -> Bool (chain rest next)
  | Printer rest -> Printer (chain rest next)
  | Action rest -> Action (chain rest next)
  | Reader rest -> Reader (chain rest next)
  | Skipped_reader rest -> Skipped_reader (chain rest next)
  | Format_arg (inner, rest) -> Format_arg (inner, chain rest next)
  | Substitution (inner, values, readers, rest) -> Substitution (inner, values, readers, chain rest next)

(** [concat first second text] is one format after the other, with [text] as its source. *)
let concat (Format (signature1, items1, _)) (Format (signature2, items2, _)) text =
  Format (chain signature1 signature2, append items1 items2, text)
