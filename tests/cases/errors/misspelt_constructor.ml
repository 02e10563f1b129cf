type colour = Red | Green
let c : colour = Gren
