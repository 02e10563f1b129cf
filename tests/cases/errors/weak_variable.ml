let copy = List.map (fun x -> x)
let a = copy [1]
let b = copy ["one"]
