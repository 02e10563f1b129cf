val next : unit -> int
