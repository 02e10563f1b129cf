let () = Printf.printf "%d %d %s\n" (List.length [ 1 ]) (Stdlib.List.length [ 1 ]) (Printexc.to_string List.Short)
