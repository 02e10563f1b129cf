(** Computations that run at most once, when first needed. *)

type 'a t = 'a CamlinternalLazy.t

exception Undefined
(** A suspension was forced while it was running. *)

external force : 'a t -> 'a = "%lazy_force"
(** Runs the suspension if it has not run, and returns its value or raises its exception. *)

val map : ('a -> 'b) -> 'a t -> 'b t
(** Suspends applying a function to a suspension's value. *)

val is_val : 'a t -> bool
(** Whether it has run and returned. *)

val from_val : 'a -> 'a t
(** A suspension that already has its value. *)

val map_val : ('a -> 'b) -> 'a t -> 'b t
(** Like [map], but applies the function at once if the value is there. *)

val from_fun : (unit -> 'a) -> 'a t
(** Suspends a call. *)

val force_val : 'a t -> 'a
(** The same as [force]. *)
