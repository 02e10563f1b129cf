(* Comparison and hashing where the type is hidden, so that the runtime reads the headers. *)
type any = Any : 'a * 'a -> any
type point = { x : float; y : float }
type shape = Dot | Line of float * int64 | Group of string * shape list
exception Plain
exception With of int * float
let forced x = let l = lazy (Sys.opaque_identity x) in ignore (Lazy.force l); l
let samples =
  [ Any (1, -1); Any (0., -0.); Any (nan, 1.); Any (5L, -5L); Any (7l, -7l); Any (3n, -3n); Any ("abcde", "abcd");
    Any ((1., "a"), (1., "b")); Any ((nan, 1), (nan, 2)); Any ({ x = 1.; y = 2. }, { x = 1.; y = 3. });
    Any (Array.init 30 float, [||]); Any ([| 1; 2; 3 |], [| 9 |]); Any (Dot, Line (0., 0L));
    Any (Group ("g", [ Line (1.5, 2L); Dot ]), Line (1., 1L)); Any (List.init 400 Fun.id, [ 0 ]);
    Any (forced 2.5, forced 3.5); Any (`A, `B 1.); Any (Some 4l, Some 5l); Any (max_int, min_int) ]
let () =
  List.iter
    (fun (Any (a, b)) ->
      let a = Obj.repr a and b = Obj.repr b in
      Printf.printf "%d %d %b %b %b %d %d %d\n" (compare a b) (compare b a) (a = a) (a < b) (a >= b)
        (Hashtbl.hash a) (Hashtbl.hash b) (Hashtbl.seeded_hash_param 3 4 17 a))
    (Sys.opaque_identity samples);
  Printf.printf "%b %b %d\n" (With (1, 2.) = With (1, 2.)) (Plain = Exit) (compare (With (1, 2.)) (With (1, 3.)))
