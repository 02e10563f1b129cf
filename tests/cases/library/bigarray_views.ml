(* Every kind of element, both layouts, and views that share their storage. *)
open Bigarray

let through kind x = Array1.get (Array1.of_array kind c_layout [| x; x |]) 1
let attempt f = try ignore (f ()) with Invalid_argument message -> print_endline message

let () =
  Printf.printf "%d %d %d %d %d\n" (through int8_signed 200) (through int8_unsigned (-1)) (through int16_signed 40000)
    (through int16_unsigned 70000) (through int min_int);
  Printf.printf "%ld %Ld %nd %c\n" (through int32 (-5l)) (through int64 Int64.min_int) (through nativeint 9n) (through char 'z');
  List.iter (fun x -> Printf.printf "%h %h\n" (through float16 x) (through float32 x)) [ 0.1; -0.; 65519.; 65520.; 3e-8; 6.1e-5; 2049. ];
  Printf.printf "%g %g\n" (through complex32 { re = 0.5; im = 2. }).im (through complex64 Complex.one).re

let () =
  let grid = Array2.init int fortran_layout 2 3 (fun i j -> print_int ((10 * i) + j); (10 * i) + j) in
  let column = Array2.slice_right grid 2 and flipped = Array2.change_layout grid c_layout in
  column.{1} <- 0;
  Printf.printf "\n%d %d %d %d\n" grid.{1, 2} flipped.{2, 1} (Array2.sub_right grid 2 2).{2, 2} (Array2.size_in_bytes grid);
  let cube = Array3.init float64 c_layout 2 3 4 (fun i j k -> float ((100 * i) + (10 * j) + k)) in
  Array2.blit (Array3.slice_left_2 cube 1) (Array3.slice_left_2 cube 0);
  Array1.fill (Array3.slice_left_1 cube 1 1) 7.;
  let flat = reshape_1 (genarray_of_array3 cube) 24 in
  Printf.printf "%g %g %g\n" flat.{5} flat.{17} (Genarray.get (genarray_of_array3 cube) [| 1; 2; 3 |]);
  attempt (fun () -> grid.{0, 1});
  attempt (fun () -> Array1.sub flat 20 5);
  attempt (fun () -> Array1.create int c_layout (-1));
  attempt (fun () -> reshape_2 (genarray_of_array1 flat) 5 5);
  attempt (fun () -> Array1.blit flat (Array1.sub flat 0 2));
  attempt (fun () -> Genarray.get (genarray_of_array1 flat) [||]);
  attempt (fun () -> array2_of_genarray (genarray_of_array1 flat))
