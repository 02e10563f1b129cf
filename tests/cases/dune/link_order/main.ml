(* Libraries come first, and within each stanza the order is by name, not by first use. *)
let first = Zebra.v
let second = Apple.v
let third = Base_lib.Setup.v
let () = print_int (first + second + third + Base_lib.Early.v)
