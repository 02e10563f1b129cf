%token <int> NUMBER
%start start
%type <int> start
%%
start: NUMBER { $1 + missing };
