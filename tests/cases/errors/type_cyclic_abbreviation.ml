type tree = forest * int
and forest = tree list
