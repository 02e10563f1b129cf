(* String, Bytes, Buffer, Filename and Digest, against OCaml. *)

(* Each line of output is a checksum of the results, exceptions and callbacks of seeded calls. *)
let seed = ref 1
let below n = seed := ((!seed * 1103515245) + 12345) land 0x7fffffff; (!seed lsr 8) mod n
let sum = ref 0
let int n = sum := ((!sum * 31) + n + 7) land 0xffffffff
let bool b = int (if b then 1 else 0)
let text s = for i = 0 to String.length s - 1 do int (Char.code s.[i]) done; int (-1)
let rec list item = function [] -> int (-2) | x :: rest -> item x; list item rest
let option item = function None -> int (-3) | Some x -> item x
let pair first second (x, y) = first x; second y
let rec seq item s = match s () with Seq.Nil -> int (-4) | Seq.Cons (x, rest) -> item x; seq item rest

let check name trial =
  sum := 0;
  seed := 1;
  for _ = 1 to 40 do
    try trial () with
    | Invalid_argument m -> int (-5); text m
    | Failure m -> int (-6); text m
    | Not_found -> int (-7)
  done;
  print_endline (name ^ " " ^ string_of_int !sum)

let from alphabet size = String.init (below size) (fun _ -> alphabet.[below (String.length alphabet)])
let s () = from "aB, \t\"\\\n'\200" 8
let path () = from "ab.//." 7
let utf () = from "a\x80\x9f\xa0\xbf\xc2\xe0\xed\xf0\xf4\xd8\xdc" 7
let index () = below 9 - 2
let char c = int (Char.code c)
let bytes b = text (Bytes.to_string b)
let changed change = let b = Bytes.of_string (s ()) in change b; bytes b
let built add = let b = Buffer.create 1 in Buffer.add_string b (s ()); add b; text (Buffer.contents b)
let uchar () = Uchar.of_int (List.nth [ 0x41; 0x7ff; 0x800; 0xffff; 0x10000; 0x10ffff ] (below 6))
let decoded d = Uchar.(bool (utf_decode_is_valid d); int (utf_decode_length d); int (to_int (utf_decode_uchar d)))
let kept f = let s = s () in let t = f s in text t; bool (s <> "" && s == t)
let message () = String.make (List.nth [ 0; 55; 56; 64; 127; 128; 129; 256 ] (below 8)) 'x' ^ from "ab" 2

let () =
  check "make" (fun () -> text (String.make (index ()) 'x'));
  check "sub" (fun () -> text (String.sub (s ()) (index ()) (index ())));
  check "concat" (fun () -> text (String.concat (from "-" 3) (List.init (below 4) (fun _ -> s ()))));
  check "split_on_char" (fun () -> list text (String.split_on_char ',' (s ())));
  check "trim" (fun () -> kept String.trim);
  check "escaped" (fun () -> kept String.escaped);
  check "capitalize_ascii" (fun () -> text (String.capitalize_ascii (s ()) ^ String.lowercase_ascii (s ())));
  check "ends_with" (fun () -> bool (String.ends_with ~suffix:(from "ab" 3) (from "ab" 4)));
  check "index_from" (fun () -> int (String.index_from (s ()) (index ()) 'a'));
  check "index_from_opt" (fun () -> option int (String.index_from_opt (s ()) (index ()) 'a'));
  check "rindex_from" (fun () -> int (String.rindex_from (s ()) (index ()) 'a'));
  check "rindex_from_opt" (fun () -> option int (String.rindex_from_opt (s ()) (index ()) 'a'));
  check "contains_from" (fun () -> bool (String.contains_from (s ()) (index ()) 'a'));
  check "rcontains_from" (fun () -> bool (String.rcontains_from (s ()) (index ()) 'a'));
  check "get_int16_be" (fun () -> int (String.get_int16_be (utf ()) (index ())); int (String.get_int8 (utf ()) 0));
  check "get_utf_8_uchar" (fun () -> for _ = 1 to 9 do decoded (String.get_utf_8_uchar (utf () ^ "\xbf") 0) done);
  check "get_utf_16be_uchar" (fun () -> decoded (String.get_utf_16be_uchar (utf ()) (below 3 - 1)));
  check "is_valid_utf_16le" (fun () -> bool (String.is_valid_utf_16le (utf ())));
  check "extend" (fun () -> bytes (Bytes.extend (Bytes.of_string (s ())) (index () - 3) (index () - 3)));
  check "fill" (fun () -> changed (fun b -> Bytes.fill b (index ()) (index ()) 'z'));
  check "blit" (fun () -> changed (fun b -> Bytes.blit b (index ()) b (index ()) (index ())));
  check "blit_string" (fun () -> changed (fun b -> Bytes.blit_string (s ()) (index ()) b (index ()) (index ())));
  check "set_utf_8_uchar" (fun () -> changed (fun b -> int (Bytes.set_utf_8_uchar b (index ()) (uchar ()))));
  check "set_utf_16le_uchar" (fun () -> changed (fun b -> int (Bytes.set_utf_16le_uchar b (index ()) (uchar ()))));
  check "set_int32_be" (fun () -> changed (fun b -> Bytes.set_int32_be b (index ()) 0x81020304l));
  check "add_substitute" (fun () -> built (fun b -> for _ = 1 to 9 do Buffer.add_substitute b (fun v -> "<" ^ v ^ ">") (from "$$\\(){}a " 8) done));
  check "add_utf_8_uchar" (fun () -> built (fun b -> Buffer.add_utf_8_uchar b (uchar ()); Buffer.add_utf_16be_uchar b (uchar ())));
  check "add_buffer" (fun () -> built (fun b -> Buffer.add_buffer b b; Buffer.add_int64_be b 258L; Buffer.add_int16_le b (-2)));
  check "truncate" (fun () -> built (fun b -> Buffer.truncate b (index ()); char (Buffer.nth b (index ())); text (Buffer.sub b 1 (index ()))));
  check "escaped" (fun () -> text (Char.escaped (Char.chr (below 300))));
  check "basename" (fun () -> text (Filename.basename (path ())));
  check "dirname" (fun () -> text (Filename.dirname (path ())));
  check "extension" (fun () -> for _ = 1 to 5 do text (Filename.extension (path ())) done);
  check "chop_extension" (fun () -> text (Filename.chop_extension (path ())));
  check "is_implicit" (fun () -> bool (Filename.is_implicit (path ())));
  check "quote" (fun () -> text (Filename.quote (s ())));
  check "to_hex" (fun () -> text (Digest.to_hex (Digest.string (message ()))));
  check "string" (fun () -> if below 4 = 0 then text (Digest.BLAKE256.string (message ())))
