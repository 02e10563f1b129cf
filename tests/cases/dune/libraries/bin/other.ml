let () = [%absent]
