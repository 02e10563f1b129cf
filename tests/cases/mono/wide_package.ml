(* A package with twenty abstract types, which a loop rotates through every combination of kinds. *)
module type S = sig
  type t0 val v0 : t0 val show0 : t0 -> string
  type t1 val v1 : t1 val show1 : t1 -> string
  type t2 val v2 : t2 val show2 : t2 -> string
  type t3 val v3 : t3 val show3 : t3 -> string
  type t4 val v4 : t4 val show4 : t4 -> string
  type t5 val v5 : t5 val show5 : t5 -> string
  type t6 val v6 : t6 val show6 : t6 -> string
  type t7 val v7 : t7 val show7 : t7 -> string
  type t8 val v8 : t8 val show8 : t8 -> string
  type t9 val v9 : t9 val show9 : t9 -> string
  type t10 val v10 : t10 val show10 : t10 -> string
  type t11 val v11 : t11 val show11 : t11 -> string
  type t12 val v12 : t12 val show12 : t12 -> string
  type t13 val v13 : t13 val show13 : t13 -> string
  type t14 val v14 : t14 val show14 : t14 -> string
  type t15 val v15 : t15 val show15 : t15 -> string
  type t16 val v16 : t16 val show16 : t16 -> string
  type t17 val v17 : t17 val show17 : t17 -> string
  type t18 val v18 : t18 val show18 : t18 -> string
  type t19 val v19 : t19 val show19 : t19 -> string
end
let start : (module S) =
  (module struct
    type t0 = int let v0 = 0 let show0 = string_of_int
    type t1 = int let v1 = 1 let show1 = string_of_int
    type t2 = int let v2 = 2 let show2 = string_of_int
    type t3 = int let v3 = 3 let show3 = string_of_int
    type t4 = int let v4 = 4 let show4 = string_of_int
    type t5 = int let v5 = 5 let show5 = string_of_int
    type t6 = int let v6 = 6 let show6 = string_of_int
    type t7 = int let v7 = 7 let show7 = string_of_int
    type t8 = int let v8 = 8 let show8 = string_of_int
    type t9 = int let v9 = 9 let show9 = string_of_int
    type t10 = int let v10 = 10 let show10 = string_of_int
    type t11 = int let v11 = 11 let show11 = string_of_int
    type t12 = int let v12 = 12 let show12 = string_of_int
    type t13 = int let v13 = 13 let show13 = string_of_int
    type t14 = int let v14 = 14 let show14 = string_of_int
    type t15 = int let v15 = 15 let show15 = string_of_int
    type t16 = int let v16 = 16 let show16 = string_of_int
    type t17 = int let v17 = 17 let show17 = string_of_int
    type t18 = int let v18 = 18 let show18 = string_of_int
    type t19 = int let v19 = 19 let show19 = string_of_int
  end)
let push (type a) (v : a) (show : a -> string) (module M : S) : (module S) =
  (module struct
    type t0 = a let v0 = v let show0 = show
    type t1 = M.t0 let v1 = M.v0 let show1 = M.show0
    type t2 = M.t1 let v2 = M.v1 let show2 = M.show1
    type t3 = M.t2 let v3 = M.v2 let show3 = M.show2
    type t4 = M.t3 let v4 = M.v3 let show4 = M.show3
    type t5 = M.t4 let v5 = M.v4 let show5 = M.show4
    type t6 = M.t5 let v6 = M.v5 let show6 = M.show5
    type t7 = M.t6 let v7 = M.v6 let show7 = M.show6
    type t8 = M.t7 let v8 = M.v7 let show8 = M.show7
    type t9 = M.t8 let v9 = M.v8 let show9 = M.show8
    type t10 = M.t9 let v10 = M.v9 let show10 = M.show9
    type t11 = M.t10 let v11 = M.v10 let show11 = M.show10
    type t12 = M.t11 let v12 = M.v11 let show12 = M.show11
    type t13 = M.t12 let v13 = M.v12 let show13 = M.show12
    type t14 = M.t13 let v14 = M.v13 let show14 = M.show13
    type t15 = M.t14 let v15 = M.v14 let show15 = M.show14
    type t16 = M.t15 let v16 = M.v15 let show16 = M.show15
    type t17 = M.t16 let v17 = M.v16 let show17 = M.show16
    type t18 = M.t17 let v18 = M.v17 let show18 = M.show17
    type t19 = M.t18 let v19 = M.v18 let show19 = M.show18
  end)
let () =
  let step m i =
    match i mod 3 with
    | 0 -> push (float i) string_of_float m
    | 1 -> push (Int64.of_int i) Int64.to_string m
    | _ -> push (string_of_int i) Fun.id m
  in
  let (module M) = List.fold_left step start (List.init 17 Fun.id) in
  print_endline (String.concat " " [ M.show0 M.v0; M.show1 M.v1; M.show2 M.v2; M.show16 M.v16; M.show19 M.v19 ])
