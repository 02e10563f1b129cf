let primes = [2, 3, 5]
let total = List.fold_left ( + ) 0 primes
