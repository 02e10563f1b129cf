let area r = r * r

let a = area 2.5
