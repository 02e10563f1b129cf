let value = 1
