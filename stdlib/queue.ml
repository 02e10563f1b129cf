type 'a cell = Nil | Cell of { item : 'a; mutable next : 'a cell }
type 'a t = { mutable length : int; mutable front : 'a cell; mutable back : 'a cell }

exception Empty

let create () = { length = 0; front = Nil; back = Nil }
let length queue = queue.length
let is_empty queue = queue.length = 0

let clear queue =
  queue.length <- 0;
  queue.front <- Nil;
  queue.back <- Nil

(** Links a chain of [count] cells after the others. *)
let[@inline] attach queue first last count =
  (match queue.back with Nil -> queue.front <- first | Cell back -> back.next <- first);
  queue.back <- last;
  queue.length <- queue.length + count

let add item queue =
  let cell = Cell { item; next = Nil } in
  attach queue cell cell 1

let push = add
let peek queue = match queue.front with Nil -> raise Empty | Cell c -> c.item
let peek_opt queue = match queue.front with Nil -> None | Cell c -> Some c.item
let top = peek

let take queue =
  match queue.front with
  | Nil -> raise Empty
  | Cell { item; next } ->
      queue.length <- queue.length - 1;
      queue.front <- next;
      if next == Nil then queue.back <- Nil;
      item

let take_opt queue = if is_empty queue then None else Some (take queue)
let pop = take
let drop queue = ignore (take queue)

let fold f acc queue =
  let rec from acc = function Nil -> acc | Cell { item; next } -> from (f acc item) next in
  from acc queue.front

let iter f queue = fold (fun () item -> f item) () queue

let copy queue =
  let twin = create () in
  iter (fun item -> add item twin) queue;
  twin

let transfer source target =
  if source.length > 0 then begin
    attach target source.front source.back source.length;
    clear source
  end

let to_seq queue =
  let rec from cell () = match cell with Nil -> Seq.Nil | Cell { item; next } -> Seq.Cons (item, from next) in
  from queue.front

let add_seq queue seq = Seq.iter (fun item -> add item queue) seq

let of_seq seq =
  let queue = create () in
  add_seq queue seq;
  queue
