let () = print_endline "counter"
let count = ref 0
let next () = incr count; !count
