external triple : (int[@untagged]) -> (int[@untagged]) = "unused" "triple" [@@noalloc]

let () = Printf.printf "%d\n" (triple 14)
