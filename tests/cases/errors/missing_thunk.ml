let twice (f : unit -> int) = f () + f ()
let n = twice 3
