type (+'a, -'b, !'c) abstract
type 'a wrapped = private Wrap of 'a
type 'a element = 'b constraint 'a = 'b list
type row = private [> `A | `B of int ]
type cell = { mutable content : 'a. 'a list }
type one = One of float [@@unboxed]
type tiny [@@immediate]
type t = int
module Shadow = struct type nonrec t = t list end
type 'a open_ = ..
type 'a open_ += A of 'a | B : int open_ | C of { n : int }
exception Again = Not_found
external same : 'a -> 'a = "%identity"
external cube_root : float -> float = "unused" "cbrt" [@@unboxed] [@@noalloc]
