%{
let place () =
  let start = Parsing.symbol_start_pos () in
  Printf.sprintf "line %d, %d-%d" start.Lexing.pos_lnum (Parsing.symbol_start ()) (Parsing.symbol_end ())

let parse_error message = print_endline message
%}
%token <float> NUMBER
%token <string> TEXT
%token PLUS SLASH OPEN CLOSE SEMI EOF
%left PLUS
%left SLASH
%start program
%type <int> program
%%
program: statements EOF { $1 };
statements: { 0 } | statements statement { $1 + 1 };
statement:
  | nothing sum SEMI { Printf.printf "%g at %s, up to %d\n" $2 (place ()) (Parsing.rhs_end 2) }
  | error SEMI { Printf.printf "skipped %s\n" (place ()) };
nothing: { () };
sum:
  | NUMBER { $1 }
  | TEXT { float (String.length $1) }
  | sum PLUS sum { $1 +. $3 }
  | sum SLASH sum { if $3 = 0. then raise Parse_error else $1 /. $3 }
  | OPEN sum CLOSE { $2 };
