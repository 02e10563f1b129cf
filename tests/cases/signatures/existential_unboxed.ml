type t = Any : 'a -> t [@@unboxed]
