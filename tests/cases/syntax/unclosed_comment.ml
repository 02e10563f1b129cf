let x = 1
(* one (* two *)
let y = 2
