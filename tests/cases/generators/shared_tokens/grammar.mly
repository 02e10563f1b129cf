%start <int> whole
%%
whole: n = INT { n }
