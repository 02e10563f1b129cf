(** The type of method labels, which [Oo] mentions. *)

type tag = Tag of int [@@unboxed]
