(* Code that cannot tell which polymorphic field a value came from, or that it came from one. *)

type single = { single : 'a. 'a -> 'a list }
type double = { double : 'a. 'a -> 'a list }
type maker = Single of single | Double of double | Plain of (float -> float list)

let run = function Single { single = make } | Double { double = make } | Plain make -> make 1.25
let count { double } = List.length (double 1) + List.length (double 2L)

let () =
  let double = { double = (fun x -> [ x; x ]) } in
  let makers = Sys.opaque_identity [ Single { single = (fun x -> [ x ]) }; Double double; Plain (fun x -> [ -.x ]) ] in
  List.iter (Printf.printf "%g ") (List.concat_map run makers);
  Printf.printf "%d\n" (count double)
