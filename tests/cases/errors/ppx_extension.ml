let n = [%expr 1]
