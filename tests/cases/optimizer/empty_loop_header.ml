(* An outer loop whose header is empty still has one entry. *)

let count = ref 0

let[@inline never] start n =
  (match n with 1 -> incr count | 2 -> () | _ -> if n < -4 then raise Exit);
  let rec text () =
    let rec scan state =
      incr count;
      match Sys.opaque_identity state - !count with
      | 19 -> print_char 'a'; text ()
      | 18 -> text ()
      | 17 -> count := !count + n
      | other -> scan other
    in
    scan 20
  in
  text ();
  print_int !count

let () = start (Array.length Sys.argv - 1)
