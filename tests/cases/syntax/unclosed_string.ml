let x = "one
let y = 2
