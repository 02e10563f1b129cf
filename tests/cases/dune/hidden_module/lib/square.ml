let side = 1
