(* What a class defines before its parameters is built once, whatever its type variables become. *)

class ['a] repeater =
  let twice = fun (x : 'a) -> [ x; x ] and count = ref 0 in
  object
    method repeat (x : 'a) = incr count; (twice x, !count)
  end

let () =
  let floats, first = (Sys.opaque_identity (new repeater))#repeat (Sys.opaque_identity 1.25) in
  let words, second = (new repeater)#repeat "x" in
  Gc.minor ();
  List.iter print_float floats;
  Printf.printf " %d %d %s %d\n" (Hashtbl.hash floats) first (String.concat "" words) second
