(** Arrays that grow and shrink at the end. Changing the length during a traversal is an error. *)

type !'a t

val create : unit -> 'a t
(** An empty array. *)

val make : int -> 'a -> 'a t
(** The given number of copies of one element. *)

val init : int -> (int -> 'a) -> 'a t
(** Builds the given number of elements by calling a function on each index, upwards from 0. *)

val get : 'a t -> int -> 'a
(** The element at an index; raises [Invalid_argument] if there is none. *)

val set : 'a t -> int -> 'a -> unit
(** Replaces the element at an index; raises [Invalid_argument] if there is none. *)

val length : 'a t -> int
(** The number of elements. *)

val is_empty : 'a t -> bool
(** Whether there are no elements. *)

val get_last : 'a t -> 'a
(** The last element; raises [Invalid_argument] if there is none. *)

val find_last : 'a t -> 'a option
(** The last element, if any. *)

val copy : 'a t -> 'a t
(** A new container with the same elements. *)

val add_last : 'a t -> 'a -> unit
(** Puts an element at the end, in amortised constant time. *)

val append_array : 'a t -> 'a array -> unit
(** Adds the elements of an ordinary array. *)

val append_list : 'a t -> 'a list -> unit
(** Adds the elements of a list. *)

val append : 'a t -> 'a t -> unit
(** Adds the elements of the second array, which must be another one, to the first. *)

val append_seq : 'a t -> 'a Seq.t -> unit
(** Adds the elements of a sequence. *)

val append_iter : 'a t -> (('a -> unit) -> 'x -> unit) -> 'x -> unit
(** Adds the elements that an iterator gives. *)

val blit : src:'a t -> src_pos:int -> dst:'a t -> dst_pos:int -> len:int -> unit
(** Copies a range, growing the target if the range passes its end. *)

val pop_last_opt : 'a t -> 'a option
(** Removes and returns the last element, if any. *)

val pop_last : 'a t -> 'a
(** Removes and returns the last element; raises [Not_found]. *)

val remove_last : 'a t -> unit
(** Removes the last element, if any. *)

val truncate : 'a t -> int -> unit
(** Keeps at most that many elements. *)

val clear : 'a t -> unit
(** Removes every element. *)

val iter : ('a -> unit) -> 'a t -> unit
(** Calls a function on each element, first to last. *)

val iteri : (int -> 'a -> unit) -> 'a t -> unit
(** Calls a function on each index and element, first to last. *)

val map : ('a -> 'b) -> 'a t -> 'b t
(** Applies a function to each element, first to last, and collects the results. *)

val mapi : (int -> 'a -> 'b) -> 'a t -> 'b t
(** Like [map], and passes the index too. *)

val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc
(** Threads an accumulator through the elements, first to last. *)

val fold_right : ('a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
(** Threads an accumulator through the elements, last to first. *)

val filter : ('a -> bool) -> 'a t -> 'a t
(** The elements that pass a test, in order. *)

val filter_map : ('a -> 'b option) -> 'a t -> 'b t
(** The contents of each [Some] that a function gives, in order. *)

val exists : ('a -> bool) -> 'a t -> bool
(** Whether some element passes a test; stops at the first that does. *)

val for_all : ('a -> bool) -> 'a t -> bool
(** Whether every element passes a test; stops at the first that fails. *)

val mem : 'a -> 'a t -> bool
(** Whether some element equals a value, by [compare]. *)

val memq : 'a -> 'a t -> bool
(** Whether some element is physically a given value. *)

val find_opt : ('a -> bool) -> 'a t -> 'a option
(** The first element that passes a test, if any. *)

val find_index : ('a -> bool) -> 'a t -> int option
(** The position of the first element that passes a test, if any. *)

val find_map : ('a -> 'b option) -> 'a t -> 'b option
(** The first [Some] that a function gives on the elements. *)

val find_mapi : (int -> 'a -> 'b option) -> 'a t -> 'b option
(** Like [find_map], and passes the index too. *)

val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
(** Whether two arrays match element by element. *)

val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
(** Orders by length, then element by element. *)

val of_array : 'a array -> 'a t
(** Copies an ordinary array. *)

val to_array : 'a t -> 'a array
(** Copies to an ordinary array. *)

val of_list : 'a list -> 'a t
(** Collects the elements of a list. *)

val to_list : 'a t -> 'a list
(** The elements as a list. *)

val of_seq : 'a Seq.t -> 'a t
(** Collects the elements of a sequence. *)

val to_seq : 'a t -> 'a Seq.t
(** The elements in order, on demand. *)

val to_seq_reentrant : 'a t -> 'a Seq.t
(** Like [to_seq], but the length may change meanwhile. *)

val to_seq_rev : 'a t -> 'a Seq.t
(** The elements, last to first, on demand. *)

val to_seq_rev_reentrant : 'a t -> 'a Seq.t
(** Like [to_seq_rev], but the length may change meanwhile. *)

val capacity : 'a t -> int
(** How many elements fit in the present storage. *)

val ensure_capacity : 'a t -> int -> unit
(** Makes room for at least that many elements. *)

val ensure_extra_capacity : 'a t -> int -> unit
(** Makes room for at least that many more elements. *)

val fit_capacity : 'a t -> unit
(** Shrinks the storage to the length. *)

val set_capacity : 'a t -> int -> unit
(** Resizes the storage exactly, dropping the elements that do not fit. *)

val reset : 'a t -> unit
(** Removes every element, and gives up the storage. *)
