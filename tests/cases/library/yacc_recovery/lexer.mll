{ open Parser }

rule token = parse
  | ' '+ { token lexbuf }
  | '\n' { Lexing.new_line lexbuf; token lexbuf }
  | (['0'-'9']+ as whole) ('.' (['0'-'9']+ as part))? { NUMBER (float_of_string (whole ^ "." ^ Option.value part ~default:"0")) }
  | '"' ([^ '"']* as text) '"' { TEXT text }
  | '+' { PLUS }
  | '/' { SLASH }
  | '(' { OPEN }
  | ')' { CLOSE }
  | ';' { SEMI }
  | eof { EOF }
