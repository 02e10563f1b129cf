(** Mutable last-in, first-out stacks. *)

type !'a t

exception Empty
(** There is no element to give. *)

val create : unit -> 'a t
(** An empty stack. *)

val push : 'a -> 'a t -> unit
(** Puts an element on top. *)

val pop : 'a t -> 'a
(** Removes and returns the top element; raises [Empty]. *)

val pop_opt : 'a t -> 'a option
(** Removes and returns the top element, if any. *)

val drop : 'a t -> unit
(** Removes the top element; raises [Empty]. *)

val top : 'a t -> 'a
(** The top element; raises [Empty]. *)

val top_opt : 'a t -> 'a option
(** The top element, if any. *)

val clear : 'a t -> unit
(** Removes every element. *)

val copy : 'a t -> 'a t
(** A new container with the same elements. *)

val is_empty : 'a t -> bool
(** Whether there are no elements. *)

val length : 'a t -> int
(** The number of elements. *)

val iter : ('a -> unit) -> 'a t -> unit
(** Calls a function on each element, from the top down. *)

val fold : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Threads an accumulator through the elements, from the top down. *)

val to_seq : 'a t -> 'a Seq.t
(** The present elements, from the top down. *)

val add_seq : 'a t -> 'a Seq.t -> unit
(** Adds each element of a sequence. *)

val of_seq : 'a Seq.t -> 'a t
(** Collects the elements of a sequence. *)
