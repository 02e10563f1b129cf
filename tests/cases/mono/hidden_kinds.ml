(* Existential kinds that no header records: constant and unboxed constructors, and or-patterns. *)
type _ shape = Pair : ('a * 'b) shape | Other : 'a shape
type any = Any : 'a shape * 'a -> any
let swap : type a. a shape -> a -> int = fun shape v ->
  match shape with Pair -> let x, y = v in Hashtbl.hash (y, x) | Other -> 0
let all = [ Any (Pair, (1.5, "a")); Any (Pair, (2, 3L)); Any (Other, 4.) ]
let () = List.iter (fun (Any (shape, v)) -> Printf.printf "%d\n" (swap shape v)) all
type some_list = List : 'a list -> some_list [@@unboxed]
let reversed (List l) = List (List.rev l)
let () = List.iter (fun l -> let (List l) = reversed l in Printf.printf "%d\n" (Hashtbl.hash l)) [ List [ 1.; 2. ]; List [ 1; 2 ] ]
type _ tag = Int : int tag | Text : string tag | Real : float tag
let keep : type a. a tag -> a -> a list = fun tag v -> match tag with Int | Text | Real -> [ v; v ]
type tagged = Tagged : 'a tag * 'a -> tagged
let () =
  [ Tagged (Int, 1); Tagged (Text, String.make 2 'x'); Tagged (Real, 2.5) ]
  |> List.iter (fun (Tagged (tag, v)) -> let l = keep tag v in Gc.minor (); Printf.printf "%d\n" (Hashtbl.hash l))
