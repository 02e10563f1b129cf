let table : (string * (int * float list) option) list = []
let show (t : (string * (int * int list) option) list) = List.length t
let n = show table
