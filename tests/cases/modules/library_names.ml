(* The library as a functor's argument, by its long names, and under OCaml's `external` lines. *)

module _ = struct
  module F (X : sig val abs : int -> int end) = struct let x = X.abs 1 end
  module G = F (Stdlib)

  let () = print_int G.x
  let () = print_newline ()
end

module _ = struct
  let () = print_int (Stdlib__List.length [ () ])
  let () = print_newline ()
end

module _ = struct
  module B : sig
    external create : int -> bytes = "caml_create_bytes"
    val size : bytes -> int
  end = struct
    include Bytes
    let size = length
  end

  let () = print_int (B.size (B.create 3))
  let () = print_newline ()
end

module _ = struct
  module Vector : sig
    external create_float : int -> float array = "caml_array_create_float"
    external length : 'a array -> int = "%array_length"
  end = struct
    include Array
  end

  module Real : sig
    external sqrt : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
  end = struct
    include Float
  end

  let () = Printf.printf "%d %g\n" (Vector.length (Vector.create_float 3)) (Real.sqrt 4.)
  let () = print_newline ()
end
