(* Where the types of a group share a constructor or a label, the name means the first type's. *)

type first = Low | High
and second = High | Low

type one = { tag : int }
and two = { tag : int; more : unit }

let size r = r.tag + (r : one).tag

let () =
  Printf.printf "%d %s\n" (compare Low High) (if Hashtbl.hash Low = Hashtbl.hash 0 then "first" else "second")
