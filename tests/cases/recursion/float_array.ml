(* An array that may hold floats reads what it stores. *)
let rec items = [| f |] and f = 1.5
