(* Each call publishes a new list through a young record, and then spills, which may hit the guard. *)

type cell = { mutable link : cell option; mutable data : int list; mutable sum : int }
let[@inline never] rec go prev (v : int array) =
  let n = Array.length v in
  if n < 14 then 0 else begin
    let a = { link = None; data = []; sum = 0 } in
    prev.link <- Some a;
    a.data <- [ n ];
    let a0 = v.(0) and a1 = v.(1) and a2 = v.(2) and a3 = v.(3) and a4 = v.(4) and a5 = v.(5) and a6 = v.(6)
    and a7 = v.(7) and a8 = v.(8) and a9 = v.(9) and b0 = v.(10) and b1 = v.(11) and b2 = v.(12) and b3 = v.(13) in
    a.sum <- a0 + a1 + a2 + a3 + a4 + a5 + a6 + a7 + a8 + a9 + b0 + b1 + b2 + b3;
    v.(0) <- a0 lxor a1 lxor a2 lxor a3 lxor a4 lxor a5 lxor a6 lxor a7 lxor a8 lxor a9 lxor b0 lxor b1 lxor b2 lxor b3;
    Sys.opaque_identity (go a v)
  end
let rec check c = match c.link with
  | None -> true
  | Some d -> (d.data = [] || d.data = [ 14 ]) && check d
let[@inline never] rec pad k f = if k = 0 then f () else Sys.opaque_identity (pad (k - 1) f)
let () = for k = 0 to 5 do
  let root = { link = None; data = []; sum = 0 } in
  (try ignore (pad k (fun () -> go root (Sys.opaque_identity (Array.make 14 1)))) with Stack_overflow -> ());
  ignore (Sys.opaque_identity (List.init 10 Fun.id));
  print_endline (string_of_bool (check root))
done
