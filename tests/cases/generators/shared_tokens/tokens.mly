%token <int> INT
%%
