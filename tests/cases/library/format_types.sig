val numbers :
  unit ->
  (int ->
   int ->
   int32 ->
   int64 ->
   nativeint -> int -> int -> int -> int -> float -> float -> bool -> 'a, 'b,
   'c, 'd, 'd, 'a)
  format6
val text :
  unit ->
  (string -> string -> char -> char -> char -> string -> 'a, 'b, 'c, 'd, 'd,
   'a)
  format6
val stars :
  unit ->
  (int ->
   int ->
   int -> float -> int -> int -> float -> int -> string -> int -> bool -> 'a,
   'b, 'c, 'd, 'd, 'a)
  format6
val printers :
  unit ->
  (('a -> 'b -> 'c) -> 'b -> ('a -> 'c) -> 'd, 'a, 'c, 'e, 'e, 'd) format6
val readers :
  unit ->
  ('a -> 'b -> 'c, 'd, 'e, ('d -> 'a) -> ('d -> 'f) -> ('d -> 'b) -> 'g, 'g,
   'c)
  format6
val shown :
  unit ->
  ((int -> ('a -> 'b -> 'c) -> 'b -> 'd -> 'e, 'a, 'c, ('a -> 'd) -> 'f, 'f,
    'e)
   CamlinternalFormatBasics.format6 -> 'g, 'h, 'i, 'j, 'j, 'g)
  format6
val substituted :
  unit ->
  ((int -> int -> ('a -> 'b -> 'c) -> 'b -> ('a -> 'c) -> 'd -> 'e, 'a, 'c,
    ('a -> 'd) -> ('a -> 'f) -> 'g, 'g, 'e)
   CamlinternalFormatBasics.format6 ->
   int -> int -> ('h -> 'b -> 'i) -> 'b -> ('h -> 'i) -> 'd -> string -> 'j,
   'h, 'i, ('h -> 'd) -> ('h -> 'f) -> 'k, 'k, 'j)
  format6
val skipped :
  unit ->
  (int -> ('a -> 'b -> 'c) -> 'b -> char -> 'd, 'a, 'c, 'e, 'e, 'd) format6
val nested :
  unit ->
  (((('a -> 'b -> 'c) -> 'b -> 'd, 'a, 'c, 'e, 'e, 'd)
    CamlinternalFormatBasics.format6 ->
    ('f -> 'b -> 'g) ->
    'b ->
    (('h -> 'i -> 'j) -> 'i -> 'k, 'h, 'j, 'l, 'l, 'k)
    CamlinternalFormatBasics.format6 -> 'm -> 'n, 'f, 'g, ('f -> 'm) -> 'o,
    'o, 'n)
   CamlinternalFormatBasics.format6 ->
   (('a -> 'b -> 'c) -> 'b -> 'd, 'a, 'c, 'e, 'e, 'd)
   CamlinternalFormatBasics.format6 ->
   ('p -> 'b -> 'q) ->
   'b ->
   (('h -> 'i -> 'j) -> 'i -> 'k, 'h, 'j, 'l, 'l, 'k)
   CamlinternalFormatBasics.format6 -> 'm -> 'r, 'p, 'q, ('p -> 'm) -> 's,
   's, 'r)
  format6
val indications :
  unit -> (int -> string -> char -> int -> 'a, 'b, 'c, 'd, 'd, 'a) format6
val joined :
  unit ->
  ('a ->
   int ->
   (string -> 'b, 'c, 'd, 'e, 'e, 'b) CamlinternalFormatBasics.format6 ->
   string -> 'f -> 'g, 'h, 'i, ('h -> 'a) -> ('h -> 'f) -> 'j, 'j, 'g)
  format6
