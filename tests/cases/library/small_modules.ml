(* The labelled modules, identifiers of types, objects, weak containers and the one-domain primitives. *)
let say = print_endline
let number n = say (string_of_int n)
let attempt f = try f () with e -> say (Printexc.to_string e)

let () =
  let open StdLabels in
  let open MoreLabels in
  let module Names = Map.Make (String) in
  let table = Hashtbl.create 4 in
  List.iteri ~f:(fun data key -> Hashtbl.replace table ~key ~data) (String.split_on_char ~sep:' ' "a b c b");
  let names = Hashtbl.fold table ~init:Names.empty ~f:(fun ~key ~data -> Names.add ~key ~data) in
  Names.iter names ~f:(fun ~key ~data -> say (key ^ string_of_int data));
  number (Array.fold_right ~init:0 (Array.sub ~len:2 ~pos:1 [| 1; 2; 4 |]) ~f:( - ));
  say (string_of_float Float.ArrayLabels.(fold_left ~f:( +. ) ~init:0. (init 4 ~f:float)))

type binding = Binding : 'a Type.Id.t * 'a -> binding

let rec look_up : type a. a Type.Id.t -> binding list -> a option =
 fun id -> function
  | [] -> None
  | Binding (other, value) :: rest -> (
      match Type.Id.provably_equal id other with Some Equal -> Some value | None -> look_up id rest)

let () =
  let width = Type.Id.make () and name = Type.Id.make () and absent : int64 Type.Id.t = Type.Id.make () in
  let bindings = [ Binding (width, 2.5); Binding (name, "box") ] in
  say (string_of_float (Option.get (look_up width bindings)) ^ Option.get (look_up name bindings));
  say (string_of_bool (look_up absent bindings = None))

let () =
  let counter = object val mutable n = 0. method next = n <- n +. 1.; n end in
  ignore counter#next;
  let twin = Oo.copy counter in
  ignore twin#next;
  say (string_of_float counter#next ^ string_of_float twin#next);
  say (string_of_bool (twin = counter || Oo.id twin = Oo.id counter))

module Interned = Weak.Make (String)

let () =
  let set = Interned.create 8 and word = String.make 2 'a' in
  Interned.add set word;
  say (string_of_bool (Interned.merge set (String.make 2 'a') == word));
  let cells = Weak.create 2 in
  Weak.set cells 1 (Some word);
  attempt (fun () -> say (Option.get (Weak.get_copy cells 1)); ignore (Weak.get cells 2));
  let ephemeron = Ephemeron.K1.make word 7 in
  number (Option.get (Ephemeron.K1.query ephemeron word))

let () =
  let key = Domain.DLS.new_key (fun () -> say "first use"; 1.5) and mutex = Mutex.create () in
  Domain.DLS.set key (Domain.DLS.get key *. 2.);
  say (string_of_float (Domain.DLS.get key));
  attempt (fun () -> Mutex.protect mutex (fun () -> Mutex.lock mutex));
  attempt (fun () -> Mutex.unlock mutex);
  let cell = Atomic.make 1 in
  number (Atomic.fetch_and_add cell 2);
  say (string_of_bool (Atomic.compare_and_set cell 3 4));
  at_exit (fun () -> say "program");
  Domain.at_exit (fun () -> say "domain")

let () =
  List.iter
    (fun x -> Printf.printf "%s %g %.3g %h\n" (string_of_float x) x x (float_of_string (string_of_float x)))
    [ 0.0001; 0.00009999999999999; 0.125; 2.5; 999.5; 999999.5; 1e12; 999999999999.9; -0.3; 1. /. 3.; 100. ]
