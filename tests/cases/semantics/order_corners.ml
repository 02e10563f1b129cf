(* The corners of the order of evaluation, as ocamlopt has them. *)
[@@@warning "-a"]
let t n = Printf.printf "%d " n; n
let nl s = print_endline s
let o = Sys.opaque_identity
type r = {a:int; b:int; mutable c:int}
let[@inline never] lab ~x ~y ~z = x+y+z
let[@inline never] lab2 ~x = ignore (t 90); fun ~y -> ignore (t 91); fun ~z -> x+y+z
let[@inline never] opt ?(x=t 50) ?(y=t 51) () = x+y
let[@inline never] st a = ignore (t 70); fun b -> a+b
class c x = let _ = t 10 in object val a = t 1 val b = t 2 initializer ignore (t 3) method m x y = x+y+a+b initializer ignore (t 4) end
class d = let _ = t 20 in fun y -> let _ = t 21 in object val z = t 22 inherit c (t 23) val w = t 24 initializer ignore (t 25) method o = {< z = t 1; w = t 2 >} end
let () = nl "classes"
let () =
 ignore ((ignore (t 0); o (+)) (t 1) (t 2)); nl "fnpos";
 ignore ((o (fun _ -> o (+)) (t 0)) (t 1) (t 2)); nl "fnpos2";
 ignore (st (t 1) (t 2)); nl "over";
 ignore ((st (t 1)) (t 2)); nl "over paren";
 ignore (t 1 |> (ignore (t 2); o succ)); nl "revapply";
 ignore (t 1 |> st (t 2)); nl "revapply2";
 ignore (st (t 1) @@ t 2); nl "apply";
 ignore ((ignore (t 1); o succ) @@ t 2); nl "apply2";
 ignore (o { (ignore (t 0); o {a=1;b=2;c=3}) with a = t 1; c = t 3}); nl "with";
 (ignore (t 1); o {a=1;b=2;c=3}).c <- t 2; nl "setfield";
 (ignore (t 1); o (ref 1)) := t 2; nl "setref";
 (ignore (t 1); o [|1|]).(t 0) <- t 2; nl "setarr";
 ignore (o (ignore (t 1); o [|1|]).(t 0)); nl "getarr";
 ignore (o (ignore (t 1); o "a").[t 0]); nl "getstr";
 Bytes.set (ignore (t 1); o (Bytes.create 1)) (t 0) (Char.chr (t 2)); nl "setbytes";
 ignore (o (t 1 / t 2)); ignore (o (t 1 mod t 2)); ignore (o (t 1 lsl t 2)); ignore (o (t 1 < t 2));ignore (o (compare (t 1) (t 2))); nl "div";
 (match t 1, t 2 with x, y -> ignore (o (x+y))); nl "match";
 (match t 1, t 2 with p -> ignore (o p)); nl "match var";
 (match t 1, (t 2, t 3) with x, (y,z) -> ignore (o (x+y+z))); nl "match nested";
 (match t 1, t 2 with x, y -> ignore (o (x+y)) | exception Exit -> ()); nl "match exn";
 (match (t 1, t 2 : int * int) with x, y -> ignore (o (x+y))); nl "match constraint";
 (let x, (y,z) = t 1, (t 2, t 3) in ignore (o (x+y+z))); nl "let nested";
 (let Some x, y = Some (t 1), t 2 in ignore (o (x+y))); nl "let refut";
 (let (), y = ignore (t 1), t 2 in ignore (o (y))); nl "let unit";
 (let p = t 1, t 2 in ignore (o p)); nl "let var";
 (let rec a = t 1 :: b and c = t 2 and b = t 3 :: a and d = t 4 in ignore (o (a,b,c,d))); nl "letrec";
 ignore (lab ~z:(t 3) ~x:(t 1) ~y:(t 2)); nl "lab";
 let g = lab ~z:(t 3) ~y:(t 2) in print_string "| "; ignore (g ~x:(t 1)); nl "lab partial";
 let g = (ignore (t 0); lab2) ~z:(t 3) ~x:(t 1) in print_string "| "; ignore (g ~y:(t 2)); nl "lab2 partial";
 let g = lab2 ~z:(t 3) in print_string "| "; let h = g ~x:(t 1) in print_string "| "; ignore (h ~y:(t 2)); nl "lab2 partial b";
 let g = lab2 ~y:(t 2) in print_string "| "; let h = g ~x:(t 1) in print_string "| "; ignore (h ~z:(t 3)); nl "lab2 partial c";
 ignore (opt ()); nl "opt";
 let x = new d (t 0) in nl "new";
 ignore x#o; nl "override";
 ignore (o (`A (t 1, t 2))); nl "variant";
 let (let*) x f = f x and (and*) a b = ignore (t 9); (a,b) in
 (let* a = t 1 and* b = t 2 and* c = t 3 in ignore (a+b+c)); nl "letop";
 let module F (X : sig end) (Y: sig end) = struct end in
 let module _ = F (struct let _ = t 1 end) (struct let _ = t 2 end) in nl "functor";
 for _ = t 2 downto t 1 do () done; nl "for";
 ignore ((t 1 = 1) && (t 2 = 2)); nl "and"
