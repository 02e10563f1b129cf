rule token = parse
  | 'a' { 1 }
  | digit { 2 }
