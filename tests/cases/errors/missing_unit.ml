let next () = 1
let n = next + 1
