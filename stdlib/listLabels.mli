(** [List] with labelled arguments. *)

type 'a t = 'a list = [] | (::) of 'a * 'a list

val length : 'a list -> int
(** The number of elements. *)

val compare_lengths : 'a list -> 'b list -> int
(** Compares two lengths, walking no further than the shorter list. *)

val compare_length_with : 'a list -> len:int -> int
(** Compares a length with a number, walking no further than that. *)

val is_empty : 'a list -> bool
(** Whether there are no elements. *)

val cons : 'a -> 'a list -> 'a list
(** Puts an element in front. *)

val hd : 'a list -> 'a
(** The first element; raises [Failure] if there is none. *)

val tl : 'a list -> 'a list
(** All but the first element; raises [Failure] if there is none. *)

val nth : 'a list -> int -> 'a
(** The element at an index from 0; raises [Failure] past the end. *)

val nth_opt : 'a list -> int -> 'a option
(** The element at an index from 0, or [None] past the end. *)

val rev : 'a list -> 'a list
(** The elements in reverse. *)

val init : len:int -> f:(int -> 'a) -> 'a list
(** Builds the given number of elements by calling a function on each index, upwards from 0. *)

val append : 'a list -> 'a list -> 'a list
(** Joins two lists, sharing the second. *)

val rev_append : 'a list -> 'a list -> 'a list
(** The first list reversed, followed by the second. *)

val concat : 'a list list -> 'a list
(** Joins a list of lists. *)

val flatten : 'a list list -> 'a list
(** Joins a list of lists. *)

val equal : eq:('a -> 'a -> bool) -> 'a list -> 'a list -> bool
(** Whether two lists match element by element. *)

val compare : cmp:('a -> 'a -> int) -> 'a list -> 'a list -> int
(** The lexicographic order, given one on elements. *)

val iter : f:('a -> unit) -> 'a list -> unit
(** Calls a function on each element, first to last. *)

val iteri : f:(int -> 'a -> unit) -> 'a list -> unit
(** Calls a function on each index and element, first to last. *)

val map : f:('a -> 'b) -> 'a list -> 'b list
(** Applies a function to each element, first to last, and collects the results. *)

val mapi : f:(int -> 'a -> 'b) -> 'a list -> 'b list
(** Like [map], and passes the index too. *)

val rev_map : f:('a -> 'b) -> 'a list -> 'b list
(** Like [map], with the results in reverse. *)

val filter_map : f:('a -> 'b option) -> 'a list -> 'b list
(** The contents of each [Some] that a function gives, in order. *)

val concat_map : f:('a -> 'b list) -> 'a list -> 'b list
(** Maps each element to a list, and joins them. *)

val fold_left_map : f:('acc -> 'a -> 'acc * 'b) -> init:'acc -> 'a list -> 'acc * 'b list
(** Maps the elements while threading an accumulator. *)

val fold_left : f:('acc -> 'a -> 'acc) -> init:'acc -> 'a list -> 'acc
(** Threads an accumulator through the elements, first to last. *)

val fold_right : f:('a -> 'acc -> 'acc) -> 'a list -> init:'acc -> 'acc
(** Threads an accumulator through the elements, last to first. *)

val iter2 : f:('a -> 'b -> unit) -> 'a list -> 'b list -> unit
(** Calls a function on corresponding elements; raises [Invalid_argument] if the lengths differ. *)

val map2 : f:('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
(** Maps corresponding elements; raises [Invalid_argument] if the lengths differ. *)

val rev_map2 : f:('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
(** Like [map2], with the results in reverse. *)

val fold_left2 : f:('acc -> 'a -> 'b -> 'acc) -> init:'acc -> 'a list -> 'b list -> 'acc
(** [fold_left] on corresponding elements; raises [Invalid_argument] if the lengths differ. *)

val fold_right2 : f:('a -> 'b -> 'acc -> 'acc) -> 'a list -> 'b list -> init:'acc -> 'acc
(** [fold_right] on corresponding elements; raises [Invalid_argument] if the lengths differ. *)

val for_all : f:('a -> bool) -> 'a list -> bool
(** Whether every element passes a test; stops at the first that fails. *)

val exists : f:('a -> bool) -> 'a list -> bool
(** Whether some element passes a test; stops at the first that does. *)

val for_all2 : f:('a -> 'b -> bool) -> 'a list -> 'b list -> bool
(** Whether every pair of corresponding elements passes a test. *)

val exists2 : f:('a -> 'b -> bool) -> 'a list -> 'b list -> bool
(** Whether some pair of corresponding elements passes a test. *)

val mem : 'a -> set:'a list -> bool
(** Whether some element equals a value, by [compare]. *)

val memq : 'a -> set:'a list -> bool
(** Whether some element is physically a given value. *)

val find : f:('a -> bool) -> 'a list -> 'a
(** The first element that passes a test; raises [Not_found]. *)

val find_opt : f:('a -> bool) -> 'a list -> 'a option
(** The first element that passes a test, if any. *)

val find_index : f:('a -> bool) -> 'a list -> int option
(** The position of the first element that passes a test, if any. *)

val find_map : f:('a -> 'b option) -> 'a list -> 'b option
(** The first [Some] that a function gives on the elements. *)

val find_mapi : f:(int -> 'a -> 'b option) -> 'a list -> 'b option
(** Like [find_map], and passes the index too. *)

val filter : f:('a -> bool) -> 'a list -> 'a list
(** The elements that pass a test, in order. *)

val find_all : f:('a -> bool) -> 'a list -> 'a list
(** The same as [filter]. *)

val filteri : f:(int -> 'a -> bool) -> 'a list -> 'a list
(** Like [filter], and passes the index too. *)

val take : int -> 'a list -> 'a list
(** At most that many elements from the front. *)

val drop : int -> 'a list -> 'a list
(** What follows that many elements, if anything. *)

val take_while : f:('a -> bool) -> 'a list -> 'a list
(** The elements before the first that fails a test. *)

val drop_while : f:('a -> bool) -> 'a list -> 'a list
(** The elements from the first that fails a test onwards. *)

val partition : f:('a -> bool) -> 'a list -> 'a list * 'a list
(** The elements that pass a test, and those that fail. *)

val partition_map : f:('a -> ('b, 'c) Either.t) -> 'a list -> 'b list * 'c list
(** The [Left] results of a function, and the [Right] ones. *)

val assoc : 'a -> ('a * 'b) list -> 'b
(** The value of the first pair with a key; raises [Not_found]. *)

val assoc_opt : 'a -> ('a * 'b) list -> 'b option
(** The value of the first pair with a key, if any. *)

val assq : 'a -> ('a * 'b) list -> 'b
(** [assoc] by physical equality. *)

val assq_opt : 'a -> ('a * 'b) list -> 'b option
(** [assoc_opt] by physical equality. *)

val mem_assoc : 'a -> map:('a * 'b) list -> bool
(** Whether some pair has a key. *)

val mem_assq : 'a -> map:('a * 'b) list -> bool
(** [mem_assoc] by physical equality. *)

val remove_assoc : 'a -> ('a * 'b) list -> ('a * 'b) list
(** Leaves out the first pair with a key. *)

val remove_assq : 'a -> ('a * 'b) list -> ('a * 'b) list
(** [remove_assoc] by physical equality. *)

val split : ('a * 'b) list -> 'a list * 'b list
(** The first components, and the second ones. *)

val combine : 'a list -> 'b list -> ('a * 'b) list
(** Pairs corresponding elements; raises [Invalid_argument] if the lengths differ. *)

val sort : cmp:('a -> 'a -> int) -> 'a list -> 'a list
(** The same as [stable_sort]. *)

val stable_sort : cmp:('a -> 'a -> int) -> 'a list -> 'a list
(** Sorts upwards, keeping equal elements in order. *)

val fast_sort : cmp:('a -> 'a -> int) -> 'a list -> 'a list
(** The same as [stable_sort]. *)

val sort_uniq : cmp:('a -> 'a -> int) -> 'a list -> 'a list
(** Sorts upwards, keeping one of each set of equal elements. *)

val merge : cmp:('a -> 'a -> int) -> 'a list -> 'a list -> 'a list
(** Merges two sorted lists; on a tie the first list's element comes first. *)

val to_seq : 'a list -> 'a Seq.t
(** The elements in order, on demand. *)

val of_seq : 'a Seq.t -> 'a list
(** Collects the elements of a sequence. *)
