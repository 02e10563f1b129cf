type t = A [@@deriving show]
