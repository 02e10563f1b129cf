(* Shadowing is the same however many modules are open. *)
module Empty = struct end
module Inner = struct type t = A | B let x = 'x' end
type u = A
let x = 1
open Empty open Empty open Empty open Empty open Empty open Empty open Empty open Empty
open Empty open Empty open Empty open Empty open Empty open Empty open Empty open Empty
open Empty open Empty open Empty open Empty open Empty open Empty open Empty open Empty
open Empty open Empty open Empty open Empty open Empty open Empty open Empty open Empty
open Empty open Empty open Empty open Empty open Empty open Empty open Empty open Empty
open Inner
let opened = (x, A, (A : u))
let x = "x"
let local = x
let again = Inner.(x)
