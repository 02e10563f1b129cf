(** Evidence about types. *)

type (_, _) eq = Equal : ('a, 'a) eq
(** Proof that two types are the same. *)

(** Identifiers that stand for a type. *)
module Id : sig
  type !'a t

  val make : unit -> 'a t
  (** A new identifier. *)

  val uid : 'a t -> int
  (** A number that is unique to the identifier. *)

  val provably_equal : 'a t -> 'b t -> ('a, 'b) eq option
  (** A proof that the types are the same, if the identifiers are. *)
end
