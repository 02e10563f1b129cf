let secret = 7
