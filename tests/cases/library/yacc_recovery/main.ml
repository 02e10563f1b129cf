(* Error recovery, positions, a deep stack, and tokens that outgrow the lexer's buffer. *)
let parse text =
  let next = ref 0 in
  let read block _ =
    let count = min 7 (String.length text - !next) in
    Bytes.blit_string text !next block 0 count;
    next := !next + count;
    count
  in
  match Parser.program Lexer.token (Lexing.from_function read) with
  | count -> Printf.printf "%d statements\n" count
  | exception Parsing.Parse_error -> Printf.printf "gave up; at the end: %B\n" (Parsing.is_current_lookahead Parser.EOF)
  | exception Failure message -> print_endline message

let () =
  parse "1.5 + 2;\n 3 + + 4 (;\n) ; 1 / 0; 2; 9 / 3;";
  parse (String.make 300 '(' ^ "\"" ^ String.make 5000 'x' ^ "\"" ^ String.make 300 ')' ^ "; 0.25;");
  parse "1; 2 +";
  parse "1; ?"
