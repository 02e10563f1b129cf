(* A test that also depends on the turn may be what shows the constructor of an invariant value. *)

module _ = struct
  type p = { x : int; y : int }
  type t = A of int | B of p
  let[@inline never] rec run key n = function
    | h :: t when h = key && (match h with B _ -> true | A _ -> false) -> run key (n + 1) t
    | _ -> n
  let () =
    let l = Sys.opaque_identity [ B {x=1;y=2}; B {x=1;y=2}; A 3 ] in
    Printf.printf "%d\n%!" (run (Sys.opaque_identity (B {x=1;y=2})) 0 l);
    Printf.printf "%d\n" (run (Sys.opaque_identity (A 3)) 0 l)
  let () = print_newline ()
end

module _ = struct
  type p = { x : int; y : int }
  module type S = sig exception E of p end
  let[@inline never] total (ms : (module S) array) e =
    let s = ref 0 in
    (try for i = 0 to Array.length ms - 1 do
      let module M = (val ms.(i)) in
      match e with M.E p -> s := !s + p.x | _ -> raise Exit
    done with Exit -> ());
    !s
  module A = struct exception E of p end
  exception Other of int
  let () =
    let ms = Sys.opaque_identity [| (module A : S); (module A) |] in
    Printf.printf "%d\n%!" (total ms (Sys.opaque_identity (A.E {x=1;y=2})));
    Printf.printf "%d\n" (total ms (Sys.opaque_identity (Other 3)))
  let () = print_newline ()
end
