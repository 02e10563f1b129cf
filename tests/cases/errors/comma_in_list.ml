let sum (numbers : int list) = List.fold_left ( + ) 0 numbers
let total = sum [1, 2, 3]
