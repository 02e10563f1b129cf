let f table =
  Hashtbl.length table;
  Printf.printf "%d\n";
  (List.length [])[@warning "-10"];
  ()

[@@@warning "-non-unit-statement"]

let g () = 1; ()
