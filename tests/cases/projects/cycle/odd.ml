let one = Even.zero + 1
