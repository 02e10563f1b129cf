type t = High | Low
