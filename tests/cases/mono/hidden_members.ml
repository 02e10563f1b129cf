(* A signature hides a private method and a variable, which a subclass then defines afresh. *)
module M : sig class c : object method get : int end end = struct class c = object (s) val v = 1 method private h = v method get = s#h end end
class d = object (s) inherit M.c val v = 2.5 method private h = "x" method both = s#h ^ string_of_int s#get ^ string_of_float v end
let () = print_endline (new d)#both
