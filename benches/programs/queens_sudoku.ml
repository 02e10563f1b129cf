(* Counts queens and solves sudokus by backtracking; stresses list search, small arrays and exceptions as exits. *)

let queens n =
  let columns = List.init n Fun.id in
  let safe column placed =
    let rec check distance = function
      | [] -> true
      | c :: rest -> c <> column && abs (c - column) <> distance && check (distance + 1) rest
    in
    check 1 placed
  in
  let rec place row placed =
    if row = n then 1
    else List.fold_left (fun total c -> if safe c placed then total + place (row + 1) (c :: placed) else total) 0 columns
  in
  place 0 []

exception Solved

let solve text =
  let grid = Array.init 9 (fun r -> Array.init 9 (fun c -> Char.code text.[9 * r + c] - Char.code '0')) in
  let steps = ref 0 in
  let allowed r c digit =
    try
      for i = 0 to 8 do
        if grid.(r).(i) = digit || grid.(i).(c) = digit || grid.(r / 3 * 3 + i / 3).(c / 3 * 3 + i mod 3) = digit then raise Exit
      done;
      true
    with Exit -> false
  in
  let rec fill cell =
    incr steps;
    if cell = 81 then raise Solved;
    let r, c = (cell / 9, cell mod 9) in
    if grid.(r).(c) <> 0 then fill (cell + 1)
    else begin
      for digit = 1 to 9 do
        if allowed r c digit then (grid.(r).(c) <- digit; fill (cell + 1))
      done;
      grid.(r).(c) <- 0
    end
  in
  (try fill 0 with Solved -> ());
  (!steps, Array.fold_left (fun n digit -> 10 * n + digit) 0 grid.(0))

let () =
  let n = Sys.opaque_identity 11 in
  Printf.printf "queens %d = %d\n" n (queens n);
  let puzzle = "800000000003600000070090200050007000000045700000100030001000068008500010090000400" in
  let results = List.init (Sys.opaque_identity 20) (fun _ -> solve puzzle) in
  Printf.printf "steps %d, first row %d\n" (List.fold_left (fun n (s, _) -> n + s) 0 results) (snd (List.hd results))
