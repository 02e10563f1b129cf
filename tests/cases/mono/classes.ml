(* Classes at several kinds, with inheritance, hiding, copies and polymorphic methods. *)
class ['a] stack (init : 'a) = let () = print_string "+" in object (self)
  val mutable items = [ init ]
  val mutable last = init
  method push x = items <- x :: items; last <- x; self#noted
  method private noted = ()
  method top = last
  method size = List.length items
  method replaced x = {< last = x >}
end
class virtual named = let () = print_endline "defined" in object (self)
  method virtual name : string
  initializer Printf.printf "[%s]" self#name
end
class tally ?(start = 0.) () = object
  inherit [float] stack start as super
  inherit named
  val mutable notes = 0
  method name = "tally"
  method! private noted = notes <- notes + 1
  method! push x = super#push (x +. last)
  method notes = notes
end
class secret : object method get : string end = object (self)
  val v = "hidden"
  method private helper = v
  method get = self#helper
end
class open_one = object (self)
  inherit secret
  val v = 1.5
  method private helper = v
  method value = self#helper
end
class walker = object method fold : 'a. ('a -> int -> 'a) -> 'a -> 'a = fun f z -> List.fold_left f z [ 1; 2; 3 ] end
let () =
  let s = new stack "a" and t = new tally ~start:1. () in
  s#push "b"; t#push 2.; t#push 3.;
  let u = t#replaced 9. in
  Printf.printf "%s %d %g %d %g %b\n" s#top s#size t#top t#notes u#top (Oo.id u <> Oo.id t);
  let o = new open_one and w = new walker in
  Printf.printf "%s %g %d %s\n" o#get o#value (w#fold ( + ) 0) (w#fold (fun s i -> s ^ string_of_int i) "");
  let counter step = let n = ref 0. in object (me) method next = n := !n +. step; !n method twice = ignore me#next; me#next end in
  Printf.printf "%g %b\n" (counter 0.5)#twice (s = Oo.copy s)
