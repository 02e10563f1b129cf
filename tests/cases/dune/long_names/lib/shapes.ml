let shown = Inner.secret + 1
