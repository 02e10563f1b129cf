(* Channels move bytes to and from bigarrays of characters and of integers. *)
open Bigarray

external get32 : (char, int8_unsigned_elt, c_layout) Array1.t -> int -> int32 = "%caml_bigstring_get32"

let () =
  let path = Filename.temp_file "mlcc" "" in
  Out_channel.with_open_bin path (fun target ->
      Out_channel.output_bigarray target (Array1.init char c_layout 5 (String.get "abcde")) 1 3;
      Out_channel.output_bigarray target (Array1.init int8_unsigned c_layout 2 (( + ) 65)) 0 2);
  In_channel.with_open_bin path (fun source ->
      let text = Array1.create char c_layout 4 and codes = Array1.create int8_unsigned c_layout 4 in
      assert (In_channel.really_input_bigarray source text 0 4 = Some ());
      let count = In_channel.input_bigarray source codes 1 3 in
      Printf.printf "%lx %d %d\n" (get32 text 0) count codes.{1});
  Sys.remove path
