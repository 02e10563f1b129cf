let zero = Odd.one - 1
