(* Virtual variables, partial class application, multiple inheritance, and local and packed classes. *)
class virtual ['a] base = object (self) val virtual mutable x : 'a method get = x method set y = x <- y method virtual show : string method print = print_endline self#show end
class fl = object inherit [float] base val mutable x = 1.5 method show = string_of_float x end
class pt x0 = let x1 = x0 * 2 in fun ~y -> object (_ : 's) val x = x1 val y = y +. 0. method x = x method y = y method eq (o : 's) = o#x = x method move d = {< x = x + d; y = y *. 2. >} end
class p2 = pt ~y:2.
class a = object method m = "a" end and b = object method m = "b" ^ (new a)#m end
class c = object inherit a as sa inherit! b as sb method! m = sa#m ^ sb#m end
module F (X : sig class c : object method m : string end end) = struct class e = object inherit X.c as s method! m = s#m ^ "e" end end
module E = F (struct class c = b end)
let () = let f = new fl in f#set (f#get +. 1.); f#print; let p = (new p2 3)#move 1 in Printf.printf "%d %g %b %s %s\n" p#x p#y (p#eq p) (new c)#m (new E.e)#m;
 let l = List.map (new pt ~y:1.) [1; 2] in List.iter (fun p -> print_int p#x) l;
 let mk (type a) (k : a) : < k : a > = let module L = struct class z = object method k = k end end in new L.z in print_float (mk 1.5)#k; print_int (mk 2)#k;
 let f = (object method add a b = a +. b end)#add in print_float (f 1. 2.); print_int (compare (new a) (new a))
class ['a, 'b] pair (a : 'a) (b : 'b) = object method a = a method b = b method swap = object method a = b end end
let () = print_float (new pair 1 2.5)#swap#a
module type C = sig class c : int -> object method m : int end class ['a] box : 'a -> object method get : 'a end class z : object method z : float end end
module K = struct class c n = object method m : int = n end class ['a] box (x : 'a) = object method get = x end class z = object method z = 0.5 end end
let use (module X : C) = Printf.printf " %d %g %s %g\n" (new X.c 3)#m (new X.box 1.5)#get (new X.box "s")#get (new X.z)#z
let () = use (module K)
class each_time = (let () = print_string "again " in object end : object end)
let () = print_string "defined "; ignore (new each_time, new each_time)
