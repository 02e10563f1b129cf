type (_, _) eq = Refl : ('a, 'a) eq

let f : type a b. (a, b) eq -> < m : a; .. > -> < m : b; .. > = fun Refl o -> o
