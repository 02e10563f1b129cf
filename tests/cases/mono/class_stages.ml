(* A [let] between the parameters of a class runs when those before it are given. *)

class counter name =
  let total = ref 0 in
  fun step ->
    let () = Printf.printf "%s by %g\n" name step in
    fun unit -> object
      method next = incr total; Printf.sprintf "%s %g%s" name (float !total *. step) unit
    end

class doubled name = counter (name ^ name)

let () =
  let named = new counter "a" in
  let slow = named 0.5 and fast = named 10. in
  List.iter (fun counter -> print_endline counter#next) [ slow "m"; fast "km"; slow "s"; new doubled "b" 2. "x" ]
