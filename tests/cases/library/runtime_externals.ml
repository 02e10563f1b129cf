(* Functions of OCaml's runtime that libraries declare for themselves. *)

external swap16 : int -> int = "caml_bswap16"
external swap32 : int32 -> int32 = "caml_int32_bswap"
external swap64 : int64 -> int64 = "caml_int64_bswap"
external swap_native : nativeint -> nativeint = "caml_nativeint_bswap"
external format32 : string -> int32 -> string = "caml_int32_format"
external format64 : string -> int64 -> string = "caml_int64_format"
external format_native : string -> nativeint -> string = "caml_nativeint_format"
external engine : Lexing.lex_tables -> int -> Lexing.lexbuf -> int = "caml_lex_engine"

let () =
  Printf.printf "%x %lx %Lx %nx\n" (swap16 0x1234) (swap32 0x12345678l) (swap64 0x12345678L) (swap_native 1n);
  List.iter
    (fun format -> Printf.printf "%s %s %s\n" (format32 format (-26l)) (format64 format (-26L)) (format_native format 26n))
    [ "%d"; "%u"; "%x"; "%06d"; "%o" ]

(* One state, which accepts at once with action 2. *)
let () =
  let tables =
    Lexing.{ lex_base = "\253\255"; lex_backtrk = ""; lex_default = ""; lex_trans = ""; lex_check = "";
             lex_base_code = ""; lex_backtrk_code = ""; lex_default_code = ""; lex_trans_code = "";
             lex_check_code = ""; lex_code = "" }
  in
  print_int (engine tables 0 (Lexing.from_string "a"))
