let a = 1 + "one"
let b = a + 2
let c = unknown b
let d = c + c
let e x = (x + 1, x ^ "a", x ^ "b")
let f = match b with "zero" -> 0 | n -> n
