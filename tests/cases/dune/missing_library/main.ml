let _ = Yojson.Safe.from_string
