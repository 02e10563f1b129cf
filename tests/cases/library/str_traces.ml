(* Random expressions on random text, through every way of matching, replacing and splitting. *)
let state = Random.State.make [| 7 |]
let choose choices = choices.(Random.State.int state (Array.length choices))
let repeat most piece = String.concat "" (List.init (Random.State.int state (most + 1)) (fun _ -> piece ()))

let rec expression depth =
  repeat 3 @@ fun () ->
  let atom = choose [| "a"; "b"; "B"; "."; "[ab]"; "[^a]"; "("; "("; "|"; "^"; "$"; "\\b"; "\\1"; " " |] in
  let atom = if atom = "|" then "a\\|b" else if atom <> "(" then atom else if depth = 0 then "a" else "\\(" ^ expression (depth - 1) ^ "\\)" in
  atom ^ choose [| ""; ""; ""; "*"; "+"; "?" |]

let describe regexp text =
  let safely f = try f () with Not_found -> "-" | Failure message | Invalid_argument message -> message in
  let found search start () =
    let at = search regexp text start in
    Printf.sprintf "%d-%d/%s" at (Str.match_end ()) (safely (fun () -> Str.matched_group 1 text))
  in
  let piece = function Str.Text text -> text | Str.Delim text -> "<" ^ text ^ ">" in
  List.map safely
    [ found Str.search_forward 0; found Str.search_backward (String.length text);
      (fun () -> string_of_bool (Str.string_match regexp text 1));
      (fun () -> Str.global_replace regexp "[\\0]" text); (fun () -> Str.replace_first regexp "\\1\\\\" text);
      (fun () -> String.concat "," (Str.split regexp text));
      (fun () -> String.concat "," (Str.bounded_split_delim regexp text 3));
      (fun () -> String.concat "," (List.map piece (Str.full_split regexp text))) ]

let () =
  for _ = 1 to 150 do
    let source = expression 2 in
    let text = repeat 7 (fun () -> choose [| "a"; "a"; "b"; " "; "\n" |]) in
    let regexp = choose [| Str.regexp; Str.regexp_case_fold |] source in
    Printf.printf "%s %S %S\n" source text (String.concat ";" (describe regexp text))
  done;
  List.iter (fun source -> try ignore (Str.regexp source) with Failure message -> print_endline message) [ "[a"; "\\(a"; "a\\)" ];
  List.iter (fun text -> Printf.printf "%B " (Str.string_partial_match (Str.regexp "ab+\\(cd\\)") text 0)) [ ""; "ab"; "abbc"; "ac" ];
  print_endline (Str.quote "a.b*[c]^$\\+?(|)")
