(* Files through channels: buffer boundaries, positions, closed channels and a full disk. *)
let directory = Filename.temp_dir "mlcc" ""
let path = Filename.concat directory "data"
let number n = print_endline (string_of_int n)

let failing action =
  match action () with _ -> print_endline "no exception" | exception e -> print_endline (Printexc.to_string e)

let () =
  let target = open_out path in
  output_string target (String.make 70_000 'x');
  output_char target '\n';
  output_binary_int target (-2);
  output_substring target "-last-" 1 4;
  number (pos_out target);
  seek_out target 1;
  output_byte target 0x141;
  close_out target;
  close_out target;
  flush target;
  failing (fun () -> output_char target 'x');
  failing (fun () -> output_string target "x");
  let source = open_in path in
  number (in_channel_length source);
  let line = input_line source in
  print_endline (String.sub line 0 3);
  number (String.length line);
  number (input_binary_int source);
  number (pos_in source);
  print_endline (input_line source);
  failing (fun () -> input_line source);
  seek_in source 69_999;
  print_endline (String.escaped (really_input_string source 3));
  failing (fun () -> really_input_string source 100);
  failing (fun () -> input source (Bytes.create 2) 1 2);
  seek_in source 0;
  print_endline (Digest.to_hex (Digest.channel source 4200));
  close_in source;
  failing (fun () -> input_char source);
  number (String.length (In_channel.with_open_bin path In_channel.input_all))

let () =
  Out_channel.with_open_gen [ Open_trunc; Open_append ] 0 path (fun target ->
      Out_channel.set_buffered target false;
      output_string target "one\n\ntwo";
      output_char target '!';
      print_endline (String.concat "|" (In_channel.with_open_text path In_channel.input_lines)));
  Sys.rename path (path ^ "2");
  Array.iter print_endline (Sys.readdir directory);
  print_endline (string_of_bool (Sys.is_directory directory && Sys.is_regular_file (path ^ "2")));
  Sys.remove (path ^ "2");
  Sys.rmdir directory;
  print_endline (string_of_bool (Sys.file_exists directory));
  failing (fun () -> open_in "/no/such/file");
  failing (fun () -> open_out "a\000b");
  failing (fun () -> input_char (open_in "/"));
  let full = open_out "/dev/full" in
  output_string full "lost";
  failing (fun () -> flush full);
  failing (fun () -> Array.make (1 lsl 50) 0);
  failing (fun () -> Array.make max_int 0);
  failing (fun () -> Bytes.create (1 lsl 50));
  failing (fun () -> Array.sub [| 1 |] 1 max_int);
  failing (fun () -> String.sub "a" max_int max_int);
  at_exit (fun () -> print_string "second");
  at_exit (fun () -> print_string "first ")
