(** Operations on any object. *)

val copy : (< .. > as 'a) -> 'a
(** A new object with the same methods, and a copy of the instance variables. *)

val id : < .. > -> int
(** A number that is unique to the object. *)

val new_method : string -> CamlinternalOO.tag
(** The label of a method name. *)

val public_method_label : string -> CamlinternalOO.tag
(** The label of a method name. *)
