(* Greets whoever is named on the command line: mlcc run examples/hello.ml -- Ada *)

let () =
  let name = if Array.length Sys.argv > 1 then Sys.argv.(1) else "world" in
  Printf.printf "Hello, %s!\n" name
