(* Local classes are named before their constructors exist. *)

module _ = struct
  let f k =
    let module M = struct
      class c = let instance = lazy (new c) in object method shared : c = Lazy.force instance method n : int = k end
    end in
    (new M.c)#shared#n
  let () = print_int (f 3)
  let () = print_newline ()
end

module _ = struct
  let f k =
    let module M = struct
     module rec A : sig val make : unit -> int end = struct let make () = (new B.c)#n end
     and B : sig class c : object method n : int end end = struct class c = object method n = k + 1 end end
    end in M.A.make ()
  let () = print_int (f 3)
  let () = print_newline ()
end

module _ = struct
  let f k =
    let module M = struct
      class virtual v = let base = k * 2 in object (self) val virtual w : float method virtual m : int method n = base + self#m + int_of_float w end
      class c x = let () = print_string "c" in object inherit v val w = x method m = 1 end
      class d = let next = lazy (new d 2.5) in fun (x : float) -> object method x = x +. float k method next : d = Lazy.force next end
    end in
    (new M.c 3.5)#n + int_of_float (new M.d 0.)#next#x
  let () = print_int (f 3)
  let () = print_newline ()
end
