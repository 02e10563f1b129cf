(* Arg: each kind of action, each kind of mistake, and aligned usage messages. *)
let say label text = print_endline (label ^ " " ^ text)

let options =
  Arg.
    [ ("-i", Int (fun n -> say "int" (string_of_int n)), "<n> an integer");
      ("-f", Float (fun x -> say "float" (string_of_float x)), " a float");
      ("-b", Bool (fun b -> say "bool" (string_of_bool b)), "yes or no\ta boolean");
      ("--pick", Symbol ([ "a"; "b" ], say "symbol"), " a choice");
      ("-u", Unit (fun () -> say "unit" ""), "word");
      ("-hidden", Unit ignore, "");
      ("-t", Tuple [ String (say "first"); String (say "second") ], " two words");
      ("-r", Rest (say "rest"), " the rest");
      ("-a", Rest_all (fun words -> say "all" (String.concat "," words)), " the rest at once");
      ("-e", Expand (fun word -> [| "-i"; word |]), " expands") ]

let anonymous word = if word = "bad" then raise (Arg.Bad "no good") else say "anonymous" word

let parse line =
  let argv = ref (Array.of_list (String.split_on_char ' ' ("prog " ^ line))) and current = ref 0 in
  (try Arg.parse_and_expand_argv_dynamic current argv (ref options) anonymous "usage" with
  | Arg.Bad message -> say "bad" (List.hd (String.split_on_char '\n' message))
  | Arg.Help message -> print_string message);
  say "stopped at" (string_of_int !current)

let () =
  List.iter parse
    [ "-i 3 -f=2.5 x -b true --pick b -u"; "-t a b -r -i c"; "-a 1 2"; "-a"; "-e 7 y"; "-e=8 y"; "-help"; "-x"; "-x=3";
      "-i"; "-i x"; "-i=x"; "-f x"; "-b x"; "--pick c"; "-u=3"; "bad"; "-t 1"; "-r=1"; "-"; "--help=3" ];
  print_string (Arg.usage_string (Arg.align options) "aligned");
  print_string (Arg.usage_string (Arg.align ~limit:5 options) "narrow")
