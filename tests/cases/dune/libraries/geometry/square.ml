exception Negative
let area side : Measure.t = Arith.twice (side * side) / Local.two
