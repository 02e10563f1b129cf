(* Files, directories, pipes, processes and dates, in a folder of the test's own. *)
open Unix

let attempt f = try ignore (f ()) with failure -> print_endline (Printexc.to_string failure)

let status = function
  | WEXITED code -> "exit " ^ string_of_int code
  | WSIGNALED signal | WSTOPPED signal -> "signal " ^ string_of_int signal

let () =
  let home = getcwd () and folder = Filename.temp_dir "unix" "calls" in
  chdir folder;
  let fd = openfile "a" [ O_RDWR; O_CREAT ] 0o600 and data = Bytes.make 4 '.' in
  let written = write_substring fd "hello world" 0 11 in
  let position = lseek fd (-5) SEEK_END in
  let count = read fd data 1 3 in
  Printf.printf "%d %d %d %s\n" written position count (Bytes.to_string data);
  ftruncate fd 5;
  close fd;
  symlink "a" "b";
  utimes "a" 1000.5 2000.25;
  let { st_size; st_perm; st_mtime; _ } = stat "b" in
  Printf.printf "%d %o %.2f %B %s\n" st_size st_perm st_mtime ((lstat "b").st_kind = S_LNK) (readlink "b");
  let listing = opendir "." in
  let rec names () = match readdir listing with name -> name :: names () | exception End_of_file -> [] in
  print_endline (String.concat " " (List.sort compare (names ())));
  closedir listing;
  attempt (fun () -> mkdir "a" 0o700);
  attempt (fun () -> openfile "missing" [] 0);
  attempt (fun () -> close fd);
  attempt (fun () -> create_process "./missing" [| "missing" |] stdin stdout stderr);
  List.iter unlink [ "a"; "b" ];
  chdir home;
  rmdir folder

let () =
  putenv "GREETING" "hi";
  let output, input = open_process "read name; echo $GREETING $name; exit 3" in
  output_string input "there\n";
  flush input;
  print_endline (input_line output);
  print_endline (status (close_process (output, input)));
  print_endline (status (system "kill -9 $$"));
  let reader, writer = pipe () in
  let ready () = match select [ reader ] [] [] 0. with fds, _, _ -> List.length fds in
  let before = ready () in
  ignore (write_substring writer "x" 0 1);
  Printf.printf "%d %d %s\n" before (ready ()) (error_message ENOENT);
  let tm = gmtime 1e9 in
  Printf.printf "%d-%d-%d %d:%d:%d\n" tm.tm_year tm.tm_mon tm.tm_mday tm.tm_hour tm.tm_min tm.tm_sec;
  Printf.printf "%.0f\n" (fst (mktime (localtime 1e9)))
