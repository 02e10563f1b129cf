(* Dense, sparse and ranged matches, tried at their edges and far outside them. *)
let[@inline never] dense = function
  | -2 -> "a" | -1 -> "b" | 0 -> "c" | 1 -> "d" | 2 -> "e" | 4 -> "f" | 5 | 6 -> "g" | _ -> "-"
let[@inline never] sparse = function
  | -4611686018427387904 -> "a" | -1000 -> "b" | 0 -> "c" | 100 -> "d" | 101 -> "e" | 102 -> "f" | 103 -> "g"
  | 104 -> "h" | 105 -> "i" | 4294967296 -> "j" | 4611686018427387903 -> "k" | _ -> "-"
let[@inline never] classify s i =
  match s.[i] with
  | 'a' .. 'z' -> 1 | 'A' .. 'Z' -> 2 | '0' .. '9' -> 3 | ' ' | '\n' -> 4 | '(' -> 5 | ')' -> 6 | '\255' -> 7 | _ -> 0
let () =
  let inputs = [ min_int; -1000; -3; -2; -1; 0; 1; 2; 3; 4; 5; 6; 7; 99; 100; 103; 105; 106; 1 lsl 31; 1 lsl 32;
                 (1 lsl 32) + 1; (1 lsl 33) + 100; max_int ] in
  List.iter (fun f -> print_endline (String.concat "" (List.map f inputs))) [ dense; sparse ];
  let all = String.init 256 Char.chr in
  for i = 0 to 255 do print_int (classify all i) done;
  print_newline ()
