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

external collect : bool -> unit = "%collect"
external counter : int -> int = "%gc_counter"

let forced = ref 0
let minor () = collect false
let major () = incr forced; collect true
let full_major = major
let compact = major
let major_slice _ = minor (); 0
let minor_words () = float (counter 0)

let counters () =
  let minor = minor_words () in
  (minor, float (counter 1), float (counter 2))

let allocated_bytes () =
  let minor, promoted, major = counters () in
  8. *. (minor +. major -. promoted)

let get_minor_free () = counter 8 - (counter 0 mod counter 8)

(* Every major collection compacts, so the free space is in one piece. *)
let quick_stat () =
  let minor_words, promoted_words, major_words = counters () in
  let heap_words = counter 5 and live_words = counter 6 in
  { minor_words; promoted_words; major_words; minor_collections = counter 3; major_collections = counter 4;
    heap_words; heap_chunks = 0; live_words; live_blocks = 0; free_words = max 0 (heap_words - live_words);
    free_blocks = 0; largest_free = 0; fragments = 0; compactions = counter 4; top_heap_words = counter 7;
    stack_size = 0; forced_major_collections = !forced }

let stat () = major (); quick_stat ()

let print_stat channel =
  let s = stat () in
  let line name value = output_string channel (name ^ ": " ^ string_of_int value ^ "\n") in
  line "minor_collections" s.minor_collections;
  line "major_collections" s.major_collections;
  line "compactions" s.compactions;
  line "forced_major_collections" s.forced_major_collections;
  line "\nminor_words" (truncate s.minor_words);
  line "promoted_words" (truncate s.promoted_words);
  line "major_words" (truncate s.major_words);
  line "\ntop_heap_words" s.top_heap_words;
  line "heap_words" s.heap_words;
  line "live_words" s.live_words;
  line "free_words" s.free_words

let settings =
  ref
    { minor_heap_size = counter 8; major_heap_increment = 0; space_overhead = 120; verbose = 0; max_overhead = 0;
      stack_limit = 1 lsl 27; allocation_policy = 0; window_size = 0; custom_major_ratio = 44;
      custom_minor_ratio = 100; custom_minor_max_size = 70000 }

let get () = !settings
let set control = settings := control
let eventlog_pause () = ()
let eventlog_resume () = ()

type alarm

external finalise : ('a -> unit) -> 'a -> unit = "%unsupported finalisation"
external finalise_last : (unit -> unit) -> 'a -> unit = "%unsupported finalisation"
external finalise_release : unit -> unit = "%unsupported finalisation"
external create_alarm : (unit -> unit) -> alarm = "%unsupported finalisation"
external delete_alarm : alarm -> unit = "%unsupported finalisation"

module Memprof = struct
  type t
  type allocation_source = Normal | Marshal | Custom
  type allocation = { n_samples : int; size : int; source : allocation_source; callstack : Printexc.raw_backtrace }

  type ('minor, 'major) tracker = {
    alloc_minor : allocation -> 'minor option;
    alloc_major : allocation -> 'major option;
    promote : 'minor -> 'major option;
    dealloc_minor : 'minor -> unit;
    dealloc_major : 'major -> unit;
  }

  let nothing _ = None

  let null_tracker =
    { alloc_minor = nothing; alloc_major = nothing; promote = nothing; dealloc_minor = ignore; dealloc_major = ignore }

  external start : sampling_rate:float -> ?callstack_size:int -> ('minor, 'major) tracker -> t
    = "%unsupported Gc.Memprof"
  external stop : unit -> unit = "%unsupported Gc.Memprof"
  external discard : t -> unit = "%unsupported Gc.Memprof"
end
