let value = 2
