(* Naming a wrapped library does not bring its modules into scope. *)
module Level = struct
  type t = Low | High
end

let till = Shop.Till.name
let () = Printf.printf "%s %b\n" till (Level.Low < Level.High)
