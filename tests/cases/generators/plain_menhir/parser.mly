%token <int> NUMBER
%token PLUS TIMES SEMI EOF
%left PLUS
%left TIMES
%start lines
%type <int list> lines
%%
lines: values = terminated(sum, SEMI)* EOF { List.map Value.to_int values }
sum:
  | n = NUMBER { Value.Int n }
  | a = sum PLUS b = sum { Value.(Int (to_int a + to_int b)) }
  | a = sum TIMES b = sum { Value.(Int (to_int a * to_int b)) }
