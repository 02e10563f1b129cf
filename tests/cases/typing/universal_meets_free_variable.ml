let rec cast : 'a. 'a -> 'b = fun x -> x
