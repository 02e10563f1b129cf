let value = 10
