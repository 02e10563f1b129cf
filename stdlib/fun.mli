(** Combinators on functions. *)

external id : 'a -> 'a = "%identity"
(** Returns its argument. *)

val const : 'a -> (_ -> 'a)
(** A function that always gives one value. *)

val compose : ('b -> 'c) -> ('a -> 'b) -> 'a -> 'c
(** [compose f g x] is [f (g x)]. *)

val flip : ('a -> 'b -> 'c) -> ('b -> 'a -> 'c)
(** Swaps the two arguments of a function. *)

val negate : ('a -> bool) -> ('a -> bool)
(** The opposite of a test. *)

val protect : finally:(unit -> unit) -> (unit -> 'a) -> 'a
(** Runs a function, then [finally], whether or not the function raised. *)

exception Finally_raised of exn
(** The [finally] of [protect] raised this exception. *)
