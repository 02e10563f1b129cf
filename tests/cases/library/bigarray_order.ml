(* Bigarrays compare and hash by their elements, whatever they are views of. *)
open Bigarray

type any = Any : 'a -> any

let report name a b =
  let (Any hidden) = Sys.opaque_identity (Any a) in
  Printf.printf "%s: %b %b %b %d %d %d\n" name (a = b) (a < b) (a >= b) (compare (1, a) (1, b)) (Hashtbl.hash a)
    (Hashtbl.hash [ Obj.repr hidden ])

let try_kind name kind low high =
  let whole = Array1.init kind c_layout 300 (fun i -> if i mod 3 = 0 then low else high) in
  report name (Array1.sub whole 0 5) (Array1.sub whole 3 5);
  report name (Array1.sub whole 0 299) (Array1.sub whole 1 299);
  report name (Array1.sub whole 1 3) (Array1.sub whole 0 4)

let () =
  try_kind "float64" float64 (-2.5) 1.;
  try_kind "float32" float32 (-0.) 0.;
  try_kind "float16" float16 (-1.) nan;
  try_kind "nan" float64 nan neg_infinity;
  try_kind "int8" int8_signed (-1) 1;
  try_kind "char" char '\200' 'a';
  try_kind "uint16" int16_unsigned 255 40000;
  try_kind "int32" int32 (-7l) 65536l;
  try_kind "int64" int64 Int64.min_int 0x1_0000_0002L;
  try_kind "int" int (-3) max_int;
  try_kind "complex" complex32 { re = 1.; im = 2. } { re = 1.; im = -2. };
  let filled dims = Genarray.init int fortran_layout dims (fun _ -> 0) in
  report "ranks" (filled [| 4 |]) (filled [| 2; 2 |]);
  report "dims" (filled [| 1; 4 |]) (filled [| 2; 2 |]);
  report "empty" (filled [| 0; 3 |]) (filled [| 0; 3 |])
