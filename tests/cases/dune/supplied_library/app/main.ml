let () = print_endline (Wrapped.Word.text ^ Loose.text)
