(** Sequences whose elements are computed on demand, each time that they are asked for. *)

type 'a t = unit -> 'a node
and +'a node = Nil | Cons of 'a * 'a t

val is_empty : 'a t -> bool
(** Whether there are no elements. *)

val uncons : 'a t -> ('a * 'a t) option
(** The first element and the rest, if any. *)

val length : 'a t -> int
(** The number of elements. *)

val iter : ('a -> unit) -> 'a t -> unit
(** Calls a function on each element, first to last. *)

val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Threads an accumulator through the elements, first to last. *)

val iteri : (int -> 'a -> unit) -> 'a t -> unit
(** Calls a function on each index and element, first to last. *)

val fold_lefti : ('acc -> int -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Like [fold_left], and passes the index too. *)

val for_all : ('a -> bool) -> 'a t -> bool
(** Whether every element passes a test; stops at the first that fails. *)

val exists : ('a -> bool) -> 'a t -> bool
(** Whether some element passes a test; stops at the first that does. *)

val find : ('a -> bool) -> 'a t -> 'a option
(** The first element that passes a test, if any. *)

val find_index : ('a -> bool) -> 'a t -> int option
(** The position of the first element that passes a test, if any. *)

val find_map : ('a -> 'b option) -> 'a t -> 'b option
(** The first [Some] that a function gives on the elements. *)

val find_mapi : (int -> 'a -> 'b option) -> 'a t -> 'b option
(** Like [find_map], and passes the index too. *)

val iter2 : ('a -> 'b -> unit) -> 'a t -> 'b t -> unit
(** Calls a function on corresponding elements, until either sequence ends. *)

val fold_left2 : ('acc -> 'a -> 'b -> 'acc) -> 'acc -> 'a t -> 'b t -> 'acc
(** [fold_left] on corresponding elements, until either sequence ends. *)

val for_all2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool
(** Whether every pair of corresponding elements passes a test. *)

val exists2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool
(** Whether some pair of corresponding elements passes a test. *)

val equal : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool
(** Whether two sequences match element by element. *)

val compare : ('a -> 'b -> int) -> 'a t -> 'b t -> int
(** The lexicographic order, given one on elements. *)

val empty : 'a t
(** Has no elements. *)

val return : 'a -> 'a t
(** Has one element. *)

val cons : 'a -> 'a t -> 'a t
(** Puts an element in front. *)

val init : int -> (int -> 'a) -> 'a t
(** That many elements, each computed from its index on demand. *)

val unfold : ('b -> ('a * 'b) option) -> 'b -> 'a t
(** Steps a state with a function, which gives each element, until it gives [None]. *)

val repeat : 'a -> 'a t
(** One element without end. *)

val forever : (unit -> 'a) -> 'a t
(** The results of calling a function without end. *)

val cycle : 'a t -> 'a t
(** A sequence over and over; empty if it is. *)

val iterate : ('a -> 'a) -> 'a -> 'a t
(** [x], [f x], [f (f x)] and so on. *)

val map : ('a -> 'b) -> 'a t -> 'b t
(** Applies a function to each element, on demand. *)

val mapi : (int -> 'a -> 'b) -> 'a t -> 'b t
(** Like [map], and passes the index too. *)

val filter : ('a -> bool) -> 'a t -> 'a t
(** The elements that pass a test, in order. *)

val filter_map : ('a -> 'b option) -> 'a t -> 'b t
(** The contents of each [Some] that a function gives, in order. *)

val scan : ('b -> 'a -> 'b) -> 'b -> 'a t -> 'b t
(** Every accumulator of a [fold_left], starting with the first. *)

val take : int -> 'a t -> 'a t
(** At most that many elements from the front. *)

val drop : int -> 'a t -> 'a t
(** What follows that many elements, if anything. *)

val take_while : ('a -> bool) -> 'a t -> 'a t
(** The elements before the first that fails a test. *)

val drop_while : ('a -> bool) -> 'a t -> 'a t
(** The elements from the first that fails a test onwards. *)

val group : ('a -> 'a -> bool) -> 'a t -> 'a t t
(** Gathers runs of neighbours that are equal to the first of their run. *)

val memoize : 'a t -> 'a t
(** Remembers each element, so that it is computed once. *)

exception Forced_twice
(** Part of a [once] sequence was asked for again. *)

val once : 'a t -> 'a t
(** The same elements, each of which may be asked for only once. *)

val transpose : 'a t t -> 'a t t
(** The columns of a sequence of rows. *)

val append : 'a t -> 'a t -> 'a t
(** One sequence, then another. *)

val concat : 'a t t -> 'a t
(** Each sequence in turn. *)

val flat_map : ('a -> 'b t) -> 'a t -> 'b t
(** Maps each element to a sequence, and gives each in turn. *)

val concat_map : ('a -> 'b t) -> 'a t -> 'b t
(** Maps each element to a sequence, and gives each in turn. *)

val zip : 'a t -> 'b t -> ('a * 'b) t
(** Pairs corresponding elements, until either sequence ends. *)

val map2 : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t
(** Maps corresponding elements, until either sequence ends. *)

val interleave : 'a t -> 'a t -> 'a t
(** Takes from two sequences in turn. *)

val sorted_merge : ('a -> 'a -> int) -> 'a t -> 'a t -> 'a t
(** Merges two sorted sequences; on a tie the first one's element comes first. *)

val product : 'a t -> 'b t -> ('a * 'b) t
(** Every pair of an element from each; either may be infinite. *)

val map_product : ('a -> 'b -> 'c) -> 'a t -> 'b t -> 'c t
(** Like [product], with a function applied to each pair. *)

val unzip : ('a * 'b) t -> 'a t * 'b t
(** The first components, and the second ones. *)

val split : ('a * 'b) t -> 'a t * 'b t
(** The first components, and the second ones. *)

val partition_map : ('a -> ('b, 'c) Either.t) -> 'a t -> 'b t * 'c t
(** The [Left] results of a function, and the [Right] ones. *)

val partition : ('a -> bool) -> 'a t -> 'a t * 'a t
(** The elements that pass a test, and those that fail. *)

val of_dispenser : (unit -> 'a option) -> 'a t
(** Calls a function for each element, until it gives [None]. *)

val to_dispenser : 'a t -> (unit -> 'a option)
(** A function that gives the next element at each call. *)

val ints : int -> int t
(** The integers upwards from one given. *)
