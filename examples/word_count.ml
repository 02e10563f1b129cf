(* Prints the five commonest words of standard input. [Map.Make (String)] is expanded at compile
   time, so the map compares strings directly. *)

module Counts = Map.Make (String)

let words line =
  String.lowercase_ascii line
  |> String.map (function 'a' .. 'z' as letter -> letter | _ -> ' ')
  |> String.split_on_char ' '
  |> List.filter (( <> ) "")

let count counts word =
  Counts.update word (fun seen -> Some (1 + Option.value seen ~default:0)) counts

let () =
  In_channel.fold_lines (fun counts line -> List.fold_left count counts (words line)) Counts.empty stdin
  |> Counts.bindings
  |> List.stable_sort (fun (_, a) (_, b) -> Int.compare b a)
  |> List.take 5
  |> List.iter (fun (word, times) -> Printf.printf "%4d %s\n" times word)
