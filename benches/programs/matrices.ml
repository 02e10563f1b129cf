(* Multiplies matrices, relaxes a grid, aligns strings and iterates complex numbers; stresses nested arrays and float loops. *)

let multiply a b =
  let n = Array.length a in
  let c = Array.make_matrix n n 0. in
  for i = 0 to n - 1 do
    for j = 0 to n - 1 do
      let sum = ref 0. in
      for k = 0 to n - 1 do
        sum := !sum +. a.(i).(k) *. b.(k).(j)
      done;
      c.(i).(j) <- !sum
    done
  done;
  c

let relax grid =
  let n = Array.length grid in
  for i = 1 to n - 2 do
    for j = 1 to n - 2 do
      grid.(i).(j) <- 0.25 *. (grid.(i - 1).(j) +. grid.(i + 1).(j) +. grid.(i).(j - 1) +. grid.(i).(j + 1))
    done
  done

let distance s t =
  let m = String.length s and n = String.length t in
  let d = Array.make_matrix (m + 1) (n + 1) 0 in
  for i = 0 to m do d.(i).(0) <- i done;
  for j = 0 to n do d.(0).(j) <- j done;
  for i = 1 to m do
    for j = 1 to n do
      let change = if s.[i - 1] = t.[j - 1] then 0 else 1 in
      d.(i).(j) <- min (min (d.(i - 1).(j) + 1) (d.(i).(j - 1) + 1)) (d.(i - 1).(j - 1) + change)
    done
  done;
  d.(m).(n)

let rec escape c z turns =
  if turns = 100 || Complex.norm2 z > 4. then turns else escape c (Complex.add (Complex.mul z z) c) (turns + 1)

let total = Array.fold_left (Array.fold_left ( +. )) 0.

let () =
  let n = Sys.opaque_identity 200 in
  let a = Array.init n (fun i -> Array.init n (fun j -> float ((i * 7 + j * 3) mod 11) /. 1000.)) in
  let power = ref a in
  for _ = 1 to 8 do power := multiply !power a done;
  Printf.printf "power %.6f\n" (total !power);
  for _ = 1 to 400 do relax a done;
  Printf.printf "relaxed %.6f\n" (total a);
  let word k = String.init (3 * n) (fun i -> Char.chr (97 + (i * i * k + i / k) mod 7)) in
  Printf.printf "distance %d\n" (List.fold_left ( + ) 0 (List.init 30 (fun k -> distance (word (k + 1)) (word (k + 2)))));
  let inside = ref 0 in
  for x = -3 * n to n do
    for y = -2 * n to 2 * n do
      inside := !inside + escape { re = float x /. 300.; im = float y /. 300. } Complex.zero 0
    done
  done;
  Printf.printf "turns %d\n" !inside
