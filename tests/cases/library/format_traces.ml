(* Random sequences of boxes, breaks, tabs and tags, at several geometries. *)
open Format

let state = Random.State.make [| 11 |]
let pick = Random.State.int state

let step ppf =
  match pick 30 with
  | 0 -> pp_open_box ppf (pick 4)
  | 1 -> pp_open_hbox ppf ()
  | 2 -> pp_open_vbox ppf (pick 4)
  | 3 -> pp_open_hvbox ppf (pick 4)
  | 4 -> pp_open_hovbox ppf (pick 4)
  | 5 | 6 | 7 | 8 -> pp_close_box ppf ()
  | 9 | 10 | 11 -> pp_print_space ppf ()
  | 12 -> let width = pick 3 in pp_print_break ppf width (pick 5 - 1)
  | 13 -> pp_print_custom_break ppf ~fits:(";", 1, "") ~breaks:(",", 2, "| ")
  | 14 -> if pick 2 = 0 then pp_force_newline ppf () else pp_print_if_newline ppf ()
  | 15 -> if pick 3 > 0 then pp_open_tbox ppf () else pp_close_tbox ppf ()
  | 16 -> pp_set_tab ppf ()
  | 17 -> pp_print_tbreak ppf (pick 3) 1
  | 18 -> if pick 2 = 0 then fprintf ppf "@{<t>" else fprintf ppf "@}"
  | 19 -> fprintf ppf "@[<hv %d>@<1>%s@;<2 1>%c@]" (pick 3) "wide" 'c'
  | 20 -> pp_print_text ppf "some  words\nhere "
  | _ -> pp_print_string ppf (String.make (pick 7) 'x')

let () =
  for round = 1 to 12 do
    let buffer = Buffer.create 80 in
    for _ = 1 to 10 do
      let ppf = formatter_of_buffer buffer in
      pp_set_margin ppf (8 + pick 40);
      if pick 2 = 0 then pp_set_max_indent ppf (pick 30);
      if pick 4 = 0 then pp_set_max_boxes ppf (pick 6);
      pp_set_tags ppf (pick 2 = 0);
      for _ = 1 to 80 do step ppf done;
      fprintf ppf "@.%d %d@." (pp_get_margin ppf ()) (pp_get_max_indent ppf ())
    done;
    print_endline (if round = 1 then Buffer.contents buffer else Digest.to_hex (Digest.string (Buffer.contents buffer)))
  done

let () =
  set_tags true;
  printf "@{<%s-%d>a@} @@ @%% @x 100@%d @< @;<a>@." "tag" 1 2;
  print_endline (sprintf "@[<v 1>a@,%a@]" (fun () s -> s) "b");
  (try printf "@[<nonsense>" with Failure message -> print_endline message);
  (try set_geometry ~max_indent:9 ~margin:9 with Invalid_argument message -> print_endline message);
  printf "@[<2>%t@ is flushed at exit" (dprintf "%s" "this")
