(* All the empty arrays that functions make are one object. *)

let zero = Sys.opaque_identity 0
let same name make = Printf.printf "%s:%b " name (Sys.opaque_identity (make ()) == Sys.opaque_identity (make ()))

let () =
  same "init" (fun () -> Array.init zero float);
  same "make" (fun () -> Array.make zero "");
  same "of_list" (fun () -> Array.of_list (List.init zero succ));
  same "sub" (fun () -> Array.sub [| 1 |] 0 zero);
  same "map" (fun () -> Array.map succ (Array.make zero 0));
  same "copy" (fun () -> Array.copy (Array.make zero 0));
  print_newline ()
