type point = { width : int; height : int }
let area (p : point) = p.width * p.hieght
