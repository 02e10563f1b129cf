let name = function `Red -> "red" | `Green -> "green"
let s = name `Blue
