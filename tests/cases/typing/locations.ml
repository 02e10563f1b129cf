module Outer = struct
  let value = __FUNCTION__
  let f () =
    let inner () = __FUNCTION__ in
    let module Local = struct let name = __FUNCTION__ end in
    [ inner (); Local.name; (fun () -> __FUNCTION__) () ]
end

module Make (_ : sig end) = struct let ( +! ) () = __FUNCTION__ end
module Made = Make (struct end)

class named = object method name () = __FUNCTION__ end

let () = List.iter print_endline (__MODULE__ :: Outer.value :: Made.( +! ) () :: (new named)#name () :: Outer.f ())
let (_, line, first, last), sum = __POS_OF__ (1 + 1)
let () = Printf.printf "%d %d %d %d %d\n" line first last sum __LINE__
