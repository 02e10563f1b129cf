(** Effect handlers, which are not supported: a program that reaches one does not build. *)

type 'a t = 'a eff = ..

exception Unhandled : 'a t -> exn

exception Continuation_already_resumed

external perform : 'a t -> 'a = "%unsupported Effect"
(** Not supported. *)

module Deep : sig
  type nonrec ('a, 'b) continuation = ('a, 'b) continuation

  val continue : ('a, 'b) continuation -> 'a -> 'b
  (** Not supported. *)

  val discontinue : ('a, 'b) continuation -> exn -> 'b
  (** Not supported. *)

  val discontinue_with_backtrace : ('a, 'b) continuation -> exn -> Printexc.raw_backtrace -> 'b
  (** Not supported. *)

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c.'c t -> (('c, 'b) continuation -> 'b) option;
  }

  val match_with : ('c -> 'a) -> 'c -> ('a, 'b) handler -> 'b
  (** Not supported. *)

  type 'a effect_handler = { effc : 'b. 'b t -> (('b, 'a) continuation -> 'a) option }

  val try_with : ('b -> 'a) -> 'b -> 'a effect_handler -> 'a
  (** Not supported. *)

  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace = "%unsupported Effect"
  (** Not supported. *)
end

module Shallow : sig
  type ('a, 'b) continuation

  val fiber : ('a -> 'b) -> ('a, 'b) continuation
  (** Not supported. *)

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c.'c t -> (('c, 'a) continuation -> 'b) option;
  }

  val continue_with : ('c, 'a) continuation -> 'c -> ('a, 'b) handler -> 'b
  (** Not supported. *)

  val discontinue_with : ('c, 'a) continuation -> exn -> ('a, 'b) handler -> 'b
  (** Not supported. *)

  val discontinue_with_backtrace : ('a, 'b) continuation -> exn -> Printexc.raw_backtrace -> ('b, 'c) handler -> 'c
  (** Not supported. *)

  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace = "%unsupported Effect"
  (** Not supported. *)
end
