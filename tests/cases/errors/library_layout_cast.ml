let state : Random.State.t = Obj.magic (Buffer.create 4)
let () = print_int (Random.State.bits state)
