(* Runs a bytecode machine, and searches a grid breadth first; stresses dispatch in a loop, mutable records and Queue. *)

type instr = Push of int | Load of int | Store of int | Add | Mul | Rem | Less | Jump of int | Unless of int | Halt
type machine = { code : instr array; stack : int array; slots : int array; mutable pc : int; mutable top : int }

let push m x = m.stack.(m.top) <- x; m.top <- m.top + 1
let pop m = m.top <- m.top - 1; m.stack.(m.top)
let binary m f = let b = pop m in let a = pop m in push m (f a b)

let run code =
  let m = { code; stack = Array.make 16 0; slots = Array.make 4 0; pc = 0; top = 0 } in
  let running = ref true in
  while !running do
    let instr = m.code.(m.pc) in
    m.pc <- m.pc + 1;
    match instr with
    | Push n -> push m n
    | Load slot -> push m m.slots.(slot)
    | Store slot -> m.slots.(slot) <- pop m
    | Add -> binary m ( + )
    | Mul -> binary m ( * )
    | Rem -> binary m ( mod )
    | Less -> binary m (fun a b -> Bool.to_int (a < b))
    | Jump target -> m.pc <- target
    | Unless target -> if pop m = 0 then m.pc <- target
    | Halt -> running := false
  done;
  m.slots.(1)

let squares limit =
  [| Load 0; Push limit; Less; Unless 17; Load 0; Load 0; Mul; Load 1; Add; Push 1_000_003; Rem; Store 1;
     Load 0; Push 1; Add; Store 0; Jump 0; Halt |]

let flood side round =
  let wall x y = (x * x + 3 * x * y + y * round) mod 7 = 0 in
  let steps = Array.make_matrix side side (-1) and queue = Queue.create () and total = ref 0 in
  steps.(side / 2).(side / 2) <- 0;
  Queue.add (side / 2, side / 2) queue;
  while not (Queue.is_empty queue) do
    let x, y = Queue.take queue in
    total := !total + steps.(x).(y);
    List.iter
      (fun (dx, dy) ->
        let x' = x + dx and y' = y + dy in
        if x' >= 0 && y' >= 0 && x' < side && y' < side && steps.(x').(y') < 0 && not (wall x' y') then begin
          steps.(x').(y') <- steps.(x).(y) + 1;
          Queue.add (x', y') queue
        end)
      [ (1, 0); (0, 1); (-1, 0); (0, -1) ]
  done;
  !total

let () =
  Printf.printf "squares %d\n" (run (Sys.opaque_identity (squares 3_000_000)));
  Printf.printf "steps %d\n" (List.fold_left ( + ) 0 (List.init 60 (flood (Sys.opaque_identity 300))))
