(* Casts that keep every kind, which leave numbers unboxed. *)
type 'a cell = { hd : 'a; mutable tl : 'a list }
let map f = function
  | [] -> []
  | x :: rest ->
    let first = { hd = f x; tl = [] } in
    let rec loop last = function
      | [] -> ()
      | y :: ys -> let cell = { hd = f y; tl = [] } in last.tl <- Obj.magic cell; loop cell ys
    in
    loop first rest;
    (Obj.magic first : _ list)
type colour = Red | Green | Blue
let () =
  List.iter (Printf.printf "%g ") (map sqrt [ 1.; 4.; 9. ] : float list);
  List.iter (Printf.printf "%d ") (map succ [ 1; 2 ] : int list);
  Printf.printf "%d %b %d\n" (Obj.magic Blue) ((Obj.magic 1 : colour) = Green) (Obj.tag (Obj.repr (Error 1.5)));
  ignore Red
