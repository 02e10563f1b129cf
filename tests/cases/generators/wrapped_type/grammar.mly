%token <int> INT
%start <Syntax.Tree.t> whole
%%
whole: x = leaf { x }
leaf: n = INT { Syntax.Tree.Leaf n }
