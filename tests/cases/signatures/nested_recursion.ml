(* Inside a recursive module, a type is also the one seen through the names of those around it. *)
module rec Outer : sig
  module Inner : sig type t end
end = struct
  module rec Inner : sig type t = Outer.Inner.t end = struct
    type t = Only
    let _ = ((Only : Inner.t), (Only : Outer.Inner.t))
  end
end
