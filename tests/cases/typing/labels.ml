let f ~a ~b = a - b
let partial = f ~b:1
let unlabelled = f 1 2
let g ?(x = 0) ?y () = match y with Some y -> x + y | None -> x
let erased = List.map g [ () ]
let piped = () |> g ~x:1
let passed ?y () = g ?y ()
let unknown h = h ~a:1 ~b:2
let rec first () = second ~flag:true ()
and second ?(flag : bool = false) () = if flag then 0 else first ()
