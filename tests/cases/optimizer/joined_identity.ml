(* A tuple from outside a loop stays one object when a join inside the loop passes it on. *)

let[@inline never] f c a b (d : bool array) =
  let p0 = if c then (a, b) else (b, a) in
  let out = Array.make 3 (0, 0) in
  for i = 0 to 2 do
    let p1 = if d.(i) then p0 else (i, i) in
    out.(i) <- p1
  done; out
let () = let h = Sys.opaque_identity in
 let o = f (h true) (Sys.opaque_identity 1) (Sys.opaque_identity 2) [|true;true;false|] in Printf.printf "%b\n" (o.(0) == o.(1))
