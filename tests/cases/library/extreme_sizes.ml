(* Sizes and positions too large for the machine, or for an [int], are refused and never wrap around. *)

let attempt name f =
  Printf.printf "%s: %s\n" name (match f () with result -> result | exception e -> Printexc.to_string e)

let built name make size = attempt name (fun () -> ignore (Sys.opaque_identity (make size)); "built")
let vast = 1 lsl 54

let () =
  built "width" (fun n -> Printf.sprintf "%*d" n 1) vast;
  built "left width" (fun n -> Printf.sprintf "%*s" (-n) "a") vast;
  built "impossible width" (fun n -> Printf.sprintf "%*d" n 1) max_int;
  built "digits" (fun n -> Printf.sprintf "%.*d" n 1) vast;
  built "digits after a sign" (fun n -> Printf.sprintf "%.*d" n (-1)) max_int;
  built "decimals" (fun n -> Printf.sprintf "%.*f" n 1.) vast;
  built "exponent form" (fun n -> Printf.sprintf "%.*e" n 1.) vast;
  attempt "least precision" (fun () -> Printf.sprintf "%.*d" min_int 12);
  built "block" (Obj.new_block 0) vast;
  built "float block" (Obj.new_block Obj.double_array_tag) vast;
  built "floats" (fun n -> Float.Array.init n float) vast;
  built "rows of floats" (fun n -> Float.Array.init_matrix 1 n (fun _ _ -> 0.)) vast;
  built "no rows of floats" (fun n -> Float.Array.init_matrix 0 n (fun _ _ -> 0.)) vast

let () =
  let path = "extreme_sizes.tmp" and position = Int64.add Int64.min_int 3L in
  let fd = Unix.openfile path [ O_RDWR; O_CREAT; O_TRUNC ] 0o600 in
  let input = Unix.in_channel_of_descr fd and output = Unix.out_channel_of_descr fd in
  let moved name f = attempt name (fun () -> f position; "moved") in
  output_string output "contents";
  flush output;
  moved "seek_in" (In_channel.seek input);
  moved "seek_out" (Out_channel.seek output);
  moved "lseek" (fun position -> ignore (Unix.LargeFile.lseek fd position SEEK_SET));
  moved "ftruncate" (Unix.LargeFile.ftruncate fd);
  moved "truncate" (Unix.LargeFile.truncate path);
  print_endline (In_channel.with_open_bin path In_channel.input_all);
  Sys.remove path
