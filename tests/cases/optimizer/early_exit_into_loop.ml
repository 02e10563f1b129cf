(* A function's cheap way out passes through a loop that another path also enters. *)
let rec shifted start n =
  let steps = ref [] in
  for i = n land 3 downto 1 do
    steps := (if i = 1 then (print_int i; fun x -> x + n) else fun x -> x * shifted start (i - 1)) :: !steps
  done;
  List.fold_left (fun x step -> step x) start !steps
let () = for n = 0 to Sys.opaque_identity 4 do Printf.printf " %d\n" (shifted (Sys.opaque_identity 2) n) done
