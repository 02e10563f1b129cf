(* A stream that starts at the top level is freed as it is read. *)

type stream = Cons of int * stream Lazy.t
type link = { item : int; mutable next : link option }

let rec from n = Cons (n, lazy (from (n + 1)))
let is_small () = Gc.compact (); (Gc.stat ()).live_words < 100_000
let rec skip (Cons (x, rest)) n = if n = 0 then (x, is_small ()) else skip (Lazy.force rest) (n - 1)

let rec extend last n =
  if n = 0 then (last.item, is_small ())
  else
    let link = { item = last.item + 1; next = None } in
    last.next <- Some link;
    extend link (n - 1)

let show (x, small) = Printf.printf "%d %b\n" x small

let () =
  if Array.length Sys.argv < 5 then begin
    show (skip (from 0) 300_000);
    show (extend { item = 0; next = None } 300_000)
  end
