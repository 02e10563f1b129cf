(** The home of [Lazy.Undefined], which every program may need and few name. *)

[@@@mlcc.no_stdlib]

type 'a t = 'a lazy_t

exception Undefined
