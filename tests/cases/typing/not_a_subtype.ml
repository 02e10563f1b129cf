let f (x : < a : int >) = (x :> < a : int; b : int >)
