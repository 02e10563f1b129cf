(** The collector. The figures are this runtime's own; those that it does not keep are 0. *)

type stat = {
  minor_words : float;
  promoted_words : float;
  major_words : float;
  minor_collections : int;
  major_collections : int;
  heap_words : int;
  heap_chunks : int;
  live_words : int;
  live_blocks : int;
  free_words : int;
  free_blocks : int;
  largest_free : int;
  fragments : int;
  compactions : int;
  top_heap_words : int;
  stack_size : int;
  forced_major_collections : int;
}

type control = {
  minor_heap_size : int;
  major_heap_increment : int;
  space_overhead : int;
  verbose : int;
  max_overhead : int;
  stack_limit : int;
  allocation_policy : int;
  window_size : int;
  custom_major_ratio : int;
  custom_minor_ratio : int;
  custom_minor_max_size : int;
}

val stat : unit -> stat
(** The statistics, after a major collection. *)

val quick_stat : unit -> stat
(** The statistics, without collecting. *)

val counters : unit -> float * float * float
(** The words allocated in the nursery, promoted, and allocated in or promoted to the old space. *)

val minor_words : unit -> float
(** The words allocated in the nursery. *)

val get : unit -> control
(** The settings last given to [set]. *)

val set : control -> unit
(** Records settings, which the collector does not use. *)

val minor : unit -> unit
(** Collects the nursery. *)

val major_slice : int -> int
(** Collects the nursery, and returns 0. *)

val major : unit -> unit
(** Collects and compacts the whole heap. *)

val full_major : unit -> unit
(** Collects and compacts the whole heap. *)

val compact : unit -> unit
(** Collects and compacts the whole heap. *)

val print_stat : out_channel -> unit
(** Writes the statistics. *)

val allocated_bytes : unit -> float
(** The bytes allocated since the start. *)

val get_minor_free : unit -> int
(** An estimate of the words left in the nursery. *)

val finalise : ('a -> unit) -> 'a -> unit
(** Not supported: it needs finalisation. *)

val finalise_last : (unit -> unit) -> 'a -> unit
(** Not supported: it needs finalisation. *)

val finalise_release : unit -> unit
(** Not supported: it needs finalisation. *)

type alarm

val create_alarm : (unit -> unit) -> alarm
(** Not supported: it needs finalisation. *)

val delete_alarm : alarm -> unit
(** Not supported: it needs finalisation. *)

val eventlog_pause : unit -> unit
(** Does nothing. *)

val eventlog_resume : unit -> unit
(** Does nothing. *)

(** Sampling of allocations, which is not supported. *)
module Memprof : sig
  type t

  type allocation_source = Normal | Marshal | Custom

  type allocation = private {
    n_samples : int;
    size : int;
    source : allocation_source;
    callstack : Printexc.raw_backtrace;
  }

  type ('minor, 'major) tracker = {
    alloc_minor : allocation -> 'minor option;
    alloc_major : allocation -> 'major option;
    promote : 'minor -> 'major option;
    dealloc_minor : 'minor -> unit;
    dealloc_major : 'major -> unit;
  }

  val null_tracker : ('minor, 'major) tracker
  (** A tracker that follows nothing. *)

  val start : sampling_rate:float -> ?callstack_size:int -> ('minor, 'major) tracker -> t
  (** Not supported. *)

  val stop : unit -> unit
  (** Not supported. *)

  val discard : t -> unit
  (** Not supported. *)
end
