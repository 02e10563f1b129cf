(* A class type hides members, and a subclass may then reuse their names. *)
class type counter = object method next : int end
class inner = object (self)
  val mutable count = 10
  method private step = 1
  method next = count <- count + self#step; count
end
class sealed : counter = inner
class outer start = object (self)
  inherit sealed as super
  val mutable count = start
  method step = "outer"
  method! next = count <- count ^ self#step; super#next + String.length count
end
let shared = ref 0
class logged = let () = incr shared in fun name -> object (self)
  val name = name
  val size = 1
  initializer print_string ("<" ^ name ^ ">")
  method grown = {< size = size + 1 >}
  method size = size
  method twin = object method size = self#size + size end
end
class bigger = object
  inherit logged "bigger"
  val! size = 5
  initializer print_string "<sub>"
end
let () =
  let o = new outer "" in
  let first = o#next in
  Printf.printf "%d %d\n" first o#next;
  let make = new logged in
  let a = make "a" and b = new bigger in
  Printf.printf " %d %d %d %d\n" !shared a#grown#grown#size b#grown#size b#twin#size;
  Printf.printf "%b %b %b\n" (a = a) (a = Oo.copy a) (compare a b < 0)
