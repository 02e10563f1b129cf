(* Seven packages at three kinds each would repeat the code 2,187 times. *)

module type NUM = sig type t val of_int : int -> t val add : t -> t -> t val compare : t -> t -> int val show : t -> string end
let nums : (module NUM) list = [
 (module struct include Int let of_int x = x let show = to_string end);
 (module struct include Float let show = to_string end);
 (module struct include Int64 let show = to_string end) ]
module Stats (N : NUM) = struct
  module S = Set.Make (N)
  module M = Map.Make (N)
  let report n =
    let l = List.init n N.of_int in
    let s = S.of_list l in
    let m = List.fold_left (fun m x -> M.update x (fun _ -> Some (N.add x x)) m) M.empty l in
    let s = S.union s (S.diff (S.map (fun x -> N.add x x) s) s) in
    Printf.printf "%s %d\n" (N.show (S.max_elt s)) (M.cardinal (M.filter (fun k _ -> S.mem k s) m))
end
let run (module M0 : NUM) (module M1 : NUM) (module M2 : NUM) (module M3 : NUM) (module M4 : NUM) (module M5 : NUM) (module M6 : NUM) =
  let module S0 = Stats (M0) in S0.report 2;
  let module S1 = Stats (M1) in S1.report 3;
  let module S2 = Stats (M2) in S2.report 4;
  let module S3 = Stats (M3) in S3.report 5;
  let module S4 = Stats (M4) in S4.report 6;
  let module S5 = Stats (M5) in S5.report 7;
  let module S6 = Stats (M6) in S6.report 8
let () = run (List.nth nums 0) (List.nth nums 1) (List.nth nums 2) (List.nth nums 0) (List.nth nums 1) (List.nth nums 2) (List.nth nums 0)
