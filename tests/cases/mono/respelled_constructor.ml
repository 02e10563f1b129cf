(* A functor's argument drops one of the variables that a constructor hides. *)

module Make (Key : sig type 'a t end) = struct
  type entry = Entry : 'a Key.t * 'b * ('b -> int) -> entry

  let entry key value measure = Entry (key, value, measure)
end

module Plain = Make (struct type 'a t = unit end)

let () =
  let (Plain.Entry (_, value, measure)) = Sys.opaque_identity (Plain.entry () 7.5 truncate) in
  Printf.printf "%d\n" (measure value)
