(* Under a GADT match, one value is read at several types within a loop. *)

module _ = struct
  type _ w = I : int w | A : int array w
  type t = T : 'a w * 'a array -> t
  let[@inline never] f (T (w, arr)) n =
    let s = ref 0 in
    for _ = 1 to n do
      let v = arr.(0) in
      match w with I -> arr.(0) <- v + 1; s := !s + v | A -> s := !s + Array.length v
    done; !s
  let () = List.iter (fun t -> Printf.printf "%d\n" (f t (Sys.opaque_identity 4))) (Sys.opaque_identity [T (I, [|1|]); T (A, [|[|1;2|]|])])
  let () = print_newline ()
end

module _ = struct
  type _ w = Int : int w | Exn : exn w
  type any = Any : 'a w list * 'a -> any
  exception X of int

  let[@inline never] rec sum : type a. a w list -> a -> int -> int =
   fun ws x t -> match ws with Exn :: rest -> (match x with X n -> sum rest x (t + n) | _ -> t) | _ -> t

  let () =
    let all = Sys.opaque_identity [ Any ([ Exn; Exn ], X 2); Any ([ Int ], 5) ] in
    List.iter (fun (Any (w, x)) -> Printf.printf "%d\n%!" (sum w x 0)) all
  let () = print_newline ()
end
