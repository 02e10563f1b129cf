(** Pseudo-random numbers. A seed gives the same stream as in OCaml 5.3. *)

val init : int -> unit
(** Seeds the default generator with a number. *)

val full_init : int array -> unit
(** Seeds the default generator with several numbers. *)

val self_init : unit -> unit
(** Seeds the default generator from the operating system. *)

val bits : unit -> int
(** A number of 30 random bits. *)

val int : int -> int
(** A number from 0 to just under a bound, which must be positive and below 2{^30}. *)

val full_int : int -> int
(** A number from 0 to just under a positive bound. *)

val int_in_range : min:int -> max:int -> int
(** A number from [min] to [max], both included. *)

val int32 : Int32.t -> Int32.t
(** A number from 0 to just under a positive bound. *)

val int32_in_range : min:int32 -> max:int32 -> int32
(** A number from [min] to [max], both included. *)

val nativeint : Nativeint.t -> Nativeint.t
(** A number from 0 to just under a positive bound. *)

val nativeint_in_range : min:nativeint -> max:nativeint -> nativeint
(** A number from [min] to [max], both included. *)

val int64 : Int64.t -> Int64.t
(** A number from 0 to just under a positive bound. *)

val int64_in_range : min:int64 -> max:int64 -> int64
(** A number from [min] to [max], both included. *)

val float : float -> float
(** A float between 0 and a bound. *)

val bool : unit -> bool
(** True or false, with even odds. *)

val bits32 : unit -> Int32.t
(** A number of 32 random bits. *)

val bits64 : unit -> Int64.t
(** A number of 64 random bits. *)

val nativebits : unit -> Nativeint.t
(** A number of 64 random bits. *)

(** Generators as values. *)
module State : sig
  type t

  val make : int array -> t
  (** A generator from a seed. *)

  val make_self_init : unit -> t
  (** A generator seeded from the operating system. *)

  val copy : t -> t
  (** A generator that will give the same stream. *)

  val bits : t -> int
  (** A number of 30 random bits. *)

  val int : t -> int -> int
  (** A number from 0 to just under a bound, which must be positive and below 2{^30}. *)

  val full_int : t -> int -> int
  (** A number from 0 to just under a positive bound. *)

  val int_in_range : t -> min:int -> max:int -> int
  (** A number from [min] to [max], both included. *)

  val int32 : t -> Int32.t -> Int32.t
  (** A number from 0 to just under a positive bound. *)

  val int32_in_range : t -> min:int32 -> max:int32 -> int32
  (** A number from [min] to [max], both included. *)

  val nativeint : t -> Nativeint.t -> Nativeint.t
  (** A number from 0 to just under a positive bound. *)

  val nativeint_in_range : t -> min:nativeint -> max:nativeint -> nativeint
  (** A number from [min] to [max], both included. *)

  val int64 : t -> Int64.t -> Int64.t
  (** A number from 0 to just under a positive bound. *)

  val int64_in_range : t -> min:int64 -> max:int64 -> int64
  (** A number from [min] to [max], both included. *)

  val float : t -> float -> float
  (** A float between 0 and a bound. *)

  val bool : t -> bool
  (** True or false, with even odds. *)

  val bits32 : t -> Int32.t
  (** A number of 32 random bits. *)

  val bits64 : t -> Int64.t
  (** A number of 64 random bits. *)

  val nativebits : t -> Nativeint.t
  (** A number of 64 random bits. *)

  val split : t -> t
  (** Draws a new, independent generator. *)

  val to_binary_string : t -> string
  (** The state as a string. *)

  val of_binary_string : string -> t
  (** Reads what [to_binary_string] gives; raises [Failure]. *)
end

val get_state : unit -> State.t
(** A copy of the default generator. *)

val set_state : State.t -> unit
(** Makes the default generator a copy of another. *)

val split : unit -> State.t
(** Draws a new, independent generator. *)
