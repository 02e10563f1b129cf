(* Which matches miss a value, and which cases and alternatives are unused. *)
type t = A | B of int | C of t * t
let f1 = function A -> 0 | B 1 -> 1 | C _ -> 2
let f2 = function A -> 0 | _ -> 1 | B _ -> 2
let f3 = function (A | A) -> 0 | B _ | C _ -> 1
let f4 = function [] -> 0 | [_] -> 1 | _ :: _ :: [] -> 2
let f5 = function {contents = true}, _ -> 0 | _, None -> 1
let f6 = function 'a'..'z' -> 0 | 'b' -> 1
let f7 = function "" -> 0 | "*" -> 1
let f8 = function `A -> 0 | `B x -> x
let f9 = function `A, _ -> 0 | _, `B -> 1
let f10 = function `A, true -> 0 | `B, false -> 1
let f11 x = match x with Some y when y -> 1 | None -> 0
let f12 = function [||] -> 0 | [|_|] -> 1
let f13 = function Not_found -> 0 | Not_found -> 2
let f14 x = try x () with Exit -> 0 | Exit -> 1
let h (Some x) = x
let Some k = Some 1
type r = {a : bool; b : int option; c : t}
let r1 = function {a = true; _} -> 0 | {b = Some _; _} -> 1 | {c = A | B _; _} -> 2
let l1 = function lazy true -> 1
let o1 = function (Some (1 | 2) | Some (2 | 3)) -> 0 | _ -> 1
let v1 (x : [`A | `B | `C of int]) = match x with `A -> 0 | `B -> 1
