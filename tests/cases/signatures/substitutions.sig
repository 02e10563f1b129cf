module type BASE =
  sig
    type 'a t
    module Key : sig type t val zero : t end
    module type VIEW
    val find : Key.t -> 'a t -> 'a
  end
module K : sig type t = int val zero : int end
module type A =
  sig
    module Key : sig type t val zero : t end
    module type VIEW
    val find : Key.t -> 'a list -> 'a
  end
module type B =
  sig
    type 'a t
    module Key : sig val zero : string end
    module type VIEW
    val find : string -> 'a t -> 'a
  end
module type C =
  sig type 'a t module type VIEW = sig end val find : K.t -> 'a t -> 'a end
module type D =
  sig
    type 'a t
    module Key : sig type t = int val zero : int end
    module type VIEW
    val find : Key.t -> 'a t -> 'a
  end
module type LOCAL = sig val swap : int * int -> K.t end
module Anonymous : sig type u = int list end
module Hidden : sig val two : int * int end
module rec Even : sig val test : int -> bool end
and Odd : sig val test : int -> bool end
module H = Hashtbl
val table : (int, int) H.t
