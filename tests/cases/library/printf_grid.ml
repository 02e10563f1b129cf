(* Every conversion under every flag, width and precision, through formats built at run time. *)
let each list f = List.iter f list

let grid model letters print =
  each letters @@ fun letter ->
  let line = Buffer.create 80 in
  ( each [ ""; "-"; "0"; "+"; " "; "#"; "+0"; "#0"; "-#"; "+#" ] @@ fun flags ->
    each [ ""; "9"; ".0"; ".3"; "14.8" ] @@ fun size ->
    print (Scanf.format_from_string ("%" ^ flags ^ size ^ letter ^ "|") model) (Buffer.add_string line) );
  Printf.printf "%%%s %s\n" letter (Digest.to_hex (Digest.string (Buffer.contents line)))

let over values format add = each values (fun x -> add (Printf.sprintf format x))
let integers size = List.map (( ^ ) size) [ "d"; "i"; "u"; "x"; "X"; "o" ]

let () =
  grid "%d" (integers "") (over [ 0; 7; -42; 1234567; max_int; min_int ]);
  grid "%ld" (integers "l") (over [ 0l; -1l; Int32.min_int ]);
  grid "%Ld" (integers "L") (over [ -1L; Int64.max_int; Int64.min_int ]);
  grid "%nd" [ "nd"; "nx" ] (over [ -5n; Nativeint.max_int ]);
  grid "%f" [ "f"; "e"; "E"; "g"; "G"; "F"; "h"; "H" ]
    (over [ 0.; -0.; 0.5; 2.5; -1.0005; 0.9999999; 1e18; 123456.789; 5e-324; infinity; neg_infinity; nan ]);
  grid "%s" [ "s"; "S" ] (over [ ""; "a\"b'\n\200" ]);
  grid "%c" [ "C" ] (over [ 'a'; '\''; '"'; '\001' ]);
  grid "%B" [ "B" ] (over [ true; false ])

let () =
  let state = Random.State.make [| 5 |] and all = Buffer.create 80 in
  for _ = 1 to 1000 do
    let x = ldexp (float (Random.State.bits state)) (Random.State.int state 70 - 50) in
    Printf.bprintf all "%.*f " (Random.State.int state 18) x
  done;
  print_endline (Digest.to_hex (Digest.string (Buffer.contents all)))

let attempt f = print_endline (try f () with Failure message | Invalid_argument message | Scanf.Scan_failure message -> message)

let () =
  let open Printf in
  printf "[%*d] [%-*d] [%*d] [%0*.*f] [%.*d] [%*s] [%.*h]\n" 5 1 5 2 (-5) 3 9 2 3.14159 4 7 (-4) "a" (-1) 1.1;
  printf "%(%d and %s%) %{%d%a%(%f%)%} %%%@%,@[<v %d>@ @;<1 2>@@@%%@]\n" "%5x or %S" 255 "s" "%x%a%(%g%)" 3;
  printf ("%d" ^^ "%(%(%c%)%)" ^^ "%t\n") 1 "<%(%c%)>" "%C" 'c' (fun out -> output_string out "t");
  let partial = printf "first %d then %a\n" 1 (fun out n -> fprintf out "%d" n) in
  print_endline "nothing yet";
  partial 2;
  partial 3;
  print_endline (sprintf "%a%t" (fun () x -> print_string "left "; x) "a" (fun () -> print_string "right "; "b"));
  attempt (fun () -> sprintf "%_d");
  attempt (fun () -> sprintf "%[a-z]" "a");
  each [ "%"; "%z"; "%5-d"; "%[a"; "%[%a]"; "%(%d"; "%_a"; "%*c"; "%s"; "%d%d" ] @@ fun text ->
  attempt (fun () -> string_of_format (Scanf.format_from_string text "%d"))
