(** Mutable first-in, first-out queues. *)

type !'a t

exception Empty
(** There is no element to give. *)

val create : unit -> 'a t
(** An empty queue. *)

val add : 'a -> 'a t -> unit
(** Puts an element at the back. *)

val push : 'a -> 'a t -> unit
(** Puts an element at the back. *)

val take : 'a t -> 'a
(** Removes and returns the front element; raises [Empty]. *)

val take_opt : 'a t -> 'a option
(** Removes and returns the front element, if any. *)

val pop : 'a t -> 'a
(** Removes and returns the front element; raises [Empty]. *)

val peek : 'a t -> 'a
(** The front element; raises [Empty]. *)

val peek_opt : 'a t -> 'a option
(** The front element, if any. *)

val top : 'a t -> 'a
(** The front element; raises [Empty]. *)

val drop : 'a t -> unit
(** Removes the front element; raises [Empty]. *)

val clear : 'a t -> unit
(** Removes every element. *)

val copy : 'a t -> 'a t
(** A new container with the same elements. *)

val is_empty : 'a t -> bool
(** Whether there are no elements. *)

val length : 'a t -> int
(** The number of elements. *)

val iter : ('a -> unit) -> 'a t -> unit
(** Calls a function on each element, first to last. *)

val fold : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Threads an accumulator through the elements, front to back. *)

val transfer : 'a t -> 'a t -> unit
(** Moves every element of the first queue to the back of the second, in constant time. *)

val to_seq : 'a t -> 'a Seq.t
(** The elements in order, on demand. *)

val add_seq : 'a t -> 'a Seq.t -> unit
(** Adds each element of a sequence. *)

val of_seq : 'a Seq.t -> 'a t
(** Collects the elements of a sequence. *)
