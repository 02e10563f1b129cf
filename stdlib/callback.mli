(** Names for C code to find values by. *)

val register : string -> 'a -> unit
(** Does nothing, since C code cannot call back into a program. *)

val register_exception : string -> exn -> unit
(** Does nothing, since C code cannot call back into a program. *)
