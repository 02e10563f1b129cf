let () = print_endline (Text.shout (Str.quote "a.b"))
