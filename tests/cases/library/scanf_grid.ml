(* Each conversion on good and bad input: the value, or the exception, and what was consumed. *)
let attempt scan input =
  let outcome =
    try scan input with
    | Scanf.Scan_failure message | Invalid_argument message | Failure message -> message
    | End_of_file -> "End_of_file"
  in
  Printf.printf "  %S: %s\n" input outcome

let grid model show conversions inputs =
  conversions |> List.iter @@ fun conversion ->
  print_endline conversion;
  let format = Scanf.format_from_string (conversion ^ "%n") model in
  inputs |> List.iter @@ attempt @@ fun input -> Scanf.sscanf input format (fun x n -> Printf.sprintf "%s at %d" (show x) n)

let () =
  grid "%d%n" string_of_int [ "%d"; "%2i"; "%i"; "%x"; "%o"; "%u"; " %0d"; "%-3d" ]
    [ ""; "+1_2x"; "-0x1F"; "0b12"; "0o"; " 9"; "99999999999999999999" ];
  grid "%f%n" string_of_float [ "%f"; "%4.1f"; "%F"; "%h" ]
    [ ""; "1"; "-1.25e+2z"; "1e"; ".5"; "0x1.8p1"; "0x"; "0xAp"; "NaN"; "-infinity"; "1_0._5" ];
  grid "%s%n" String.escaped [ "%s"; "%2s"; "%s@,"; "%S"; "%4S"; "%[^]a-c-]"; "%[a-z%%]@."; "%s@\n"; "a\n%s%!" ]
    [ ""; "ab,c d"; "\"a\\n\\065\\x41\\\n  b\""; "\"\\300\""; "\"\\q"; "\"\\ \""; "z%y.]"; "a\r\nb" ];
  grid "%c%n" Char.escaped [ "%c"; "%C" ] [ ""; "a"; "'\\t'"; "'ab'"; "'" ];
  grid "%B%n" string_of_bool [ "%B" ] [ "true"; "falsey"; "tru e"; "x" ]

let () =
  let number input = Scanf.bscanf input " %d" Fun.id and word input = Scanf.bscanf input " %s" Fun.id in
  Scanf.sscanf "1 2 w\n3 4" "%r%_r%r\n%_d %Ld%l%N" number number word (Printf.printf "%d %s %Ld %d %d\n");
  Scanf.sscanf "\"<%x>\"<ff>" "%(%d%)" (fun format n -> Printf.printf "%s %d\n" (string_of_format format) n);
  Scanf.sscanf "\"%5s|\"" "%{%s%}" (fun format -> Printf.printf (format ^^ "\n") "ab");
  print_endline (Option.value (Scanf.sscanf_opt "x" "%d" string_of_int) ~default:"none");
  print_endline (Scanf.ksscanf "x" (fun _ failure -> Printexc.to_string failure) "%d" string_of_int);
  Scanf.sscanf "xy" "%0c%c%c" (Printf.printf "%c%c%c\n");
  Printf.printf "%B %B\n" (Scanf.format_from_string "%i:%3s" "%5d%s" = "%i:%3s") (Scanf.sscanf "\"%c\"" "%{%C%}" (( = ) (format_of_string "%c")));
  print_endline (Scanf.unescaped "a\\tb")
