module M : sig
  val size : string -> int
end = struct
  let size n = n + 1
end
