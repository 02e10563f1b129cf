(* `Real` can reach the last case. *)
type _ rep = Whole : int rep | Real : float rep
let size : type a. a rep -> int = function
  | Whole -> 1
  | _ -> .
