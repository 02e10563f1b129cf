module type S = sig val n : int end

let pick = function (module M : S), _, true | _, (module M : S), false -> M.n
let pack n = (module struct let n = n end : S)
let () = Printf.printf "%d %d\n" (pick (pack 1, pack 2, true)) (pick (pack 1, pack 2, false))
