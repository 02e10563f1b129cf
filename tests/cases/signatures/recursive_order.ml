(* Modules that cannot have placeholders are initialised first, each after those that it needs. *)
module rec Safe : sig val f : int -> int end = struct
  let () = print_endline "Safe"
  let f n = n + Late.n
end

and Early : sig val n : int end = struct
  let () = print_endline "Early"
  let n = Late.n + (try Safe.f 0 with Undefined_recursive_module _ -> 100)
end

and Late : sig val n : int end = struct
  let () = print_endline "Late"
  let n = 1
end

let () = Printf.printf "%d %d\n" Early.n (Safe.f 1)
