rule token = parse
  | 'a' { 1 }
  | eof { 2 + "three" }
