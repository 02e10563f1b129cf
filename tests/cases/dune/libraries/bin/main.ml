exception Own

let weak = ref []

let () =
  Printf.printf "%d %d %s %s\n" (Square.area 3) (Arith.twice 4) Plain.name Sibling.name;
  List.iter (fun e -> print_endline (Printexc.to_string e)) [ Own; Square.Negative; Arith.Overflow; Plain.Flat ]
