let succ n = n + 2
