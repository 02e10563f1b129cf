(* A recursion that misses its base case still overflows the stack. *)
let rec count x = if x <> 0 then 1 + count (x + 1) else try 1 + count (x + 1) with Stack_overflow -> -1
let rec range low high = if low = high then [] else low :: range (low + 1) high
let () = Printf.printf "%d\n" (count (Sys.opaque_identity 0))
let () = Printf.printf "%d\n" (try List.length (range (Sys.opaque_identity 1) 0) with Stack_overflow -> -2)
