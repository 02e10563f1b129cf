%token <int> NUMBER
%token PLUS TIMES SEMI EOF
%left PLUS
%left TIMES
%start lines
%type <int list> lines
%%
lines:
  | EOF { [] }
  | sum SEMI lines { $1 :: $3 }
  | error SEMI lines { -1 :: $3 }
;
sum:
  | NUMBER { $1 }
  | sum PLUS sum { $1 + $3 }
  | sum TIMES sum { $1 * $3 }
;
