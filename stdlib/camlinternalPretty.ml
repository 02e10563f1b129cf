(** The line-breaking engine of [Format], after Oppen's "Prettyprinting" (1980).

    Tokens wait in a queue until their size is known, or until so much has come after them that they
    cannot fit anyway. The size of a box is the width of its contents, and that of a break is the
    width up to the next break of the same box. *)

open CamlinternalFormatBasics

type stag = ..

type token =
  | Word of string
  | Slice of string * int * int
  | Hint of { fits : string * int * string; breaks : string * int * string }
  | Blank of int * int
  | Tab_hint of int * int
  | Enter of box * int
  | Leave
  | Enter_table
  | Leave_table
  | Tab_stop
  | Newline
  | If_newline
  | Enter_tag of stag
  | Leave_tag

(** While a size is unknown it is minus the total width enqueued before its token. *)
type cell = Nil | Cell of { token : token; length : int; mutable size : int; mutable next : cell }

(** The boxes and breaks whose size is unknown, each with the total width enqueued up to its end. *)
type unsized = Settled | Unsized of cell * int * unsized

(** The boxes being printed, each with the room that its lines have. One that fits is [Horizontal]. *)
type boxes = Outside | Inside of box * int * boxes

type t = {
  mutable first : cell;
  mutable last : cell;
  mutable unsized : unsized;
  mutable printed : int;  (** The total width that has left the queue. *)
  mutable enqueued : int;  (** The total width that has entered it. *)
  mutable boxes : boxes;
  mutable tables : int list ref list;
  mutable open_tags : stag list;
  mutable marked_tags : stag list;
  mutable room : int;  (** What is left of the current line. *)
  mutable indent : int;
  mutable at_line_start : bool;
  mutable depth : int;
  mutable margin : int;
  mutable min_room : int;
  mutable max_indent : int;
  mutable max_depth : int;
  mutable ellipsis : string;
  mutable write : string -> int -> int -> unit;
  mutable flush : unit -> unit;
  mutable write_newline : unit -> unit;
  mutable write_spaces : int -> unit;
  mutable write_indent : int -> unit;
  mutable prints_tags : bool;
  mutable marks_tags : bool;
  mutable opening_mark : stag -> string;
  mutable closing_mark : stag -> string;
  mutable on_open_tag : stag -> unit;
  mutable on_close_tag : stag -> unit;
}

let infinity = 1000000010

(* Printing *)

let write t text = t.write text 0 (String.length text)

let print_slice t size text start count =
  t.room <- t.room - size;
  t.write text start count;
  t.at_line_start <- false

let print_affix t text =
  let length = String.length text in
  if length > 0 then print_slice t length text 0 length

let print_blanks t count =
  t.room <- t.room - count;
  t.write_spaces count

let start_line t box_room offset =
  t.write_newline ();
  t.at_line_start <- true;
  t.indent <- min t.max_indent (t.margin - box_room + offset);
  t.room <- t.margin - t.indent;
  t.write_indent t.indent

let column t = t.margin - t.room

let enter t size kind indent =
  if column t > t.max_indent then begin
    match t.boxes with
    | Outside -> t.write_newline ()
    | Inside (outer, room, _) -> if room > t.room && outer <> Horizontal then start_line t room 0
  end;
  let kind = if kind = Vertical || size > t.room then kind else Horizontal in
  t.boxes <- Inside (kind, t.room - indent, t.boxes)

let must_break t kind box_room size offset =
  match kind with
  | Horizontal -> false
  | Vertical | Consistent -> true
  | Packing -> size > t.room
  | Structural -> (not t.at_line_start) && (size > t.room || t.indent > t.margin - box_room + offset)

let rec insert_stop (stop : int) = function
  | next :: rest when next <= stop -> next :: insert_stop stop rest
  | stops -> stop :: stops

let move_to_tab t stops width offset =
  let here = column t in
  let rec next first = function [] -> first | stop :: rest -> if stop >= here then stop else next first rest in
  let stop = match stops with [] -> here | first :: _ -> next first stops in
  if stop >= here then print_blanks t (stop - here + width) else start_line t t.margin (stop + offset)

let dequeue t next =
  t.first <- next;
  if next == Nil then t.last <- Nil

let skip_token t =
  match t.first with
  | Nil -> ()
  | Cell { length; size; next; _ } ->
      dequeue t next;
      t.printed <- t.printed - length;
      t.room <- t.room + size

let tail = function [] -> [] | _ :: rest -> rest

let print t size token =
  match (token, t.boxes) with
  | Word text, _ -> print_slice t size text 0 (String.length text)
  | Slice (text, start, count), _ -> print_slice t size text start count
  | Enter (kind, indent), _ -> enter t size kind indent
  | (Leave | Blank _ | Hint _), Outside -> ()
  | Leave, Inside (_, _, outer) -> t.boxes <- outer
  | Blank (width, offset), Inside (kind, room, _) ->
      if must_break t kind room size offset then start_line t room offset else print_blanks t width
  | Hint { fits; breaks = (before, offset, _) as breaks }, Inside (kind, room, _) ->
      let broken = must_break t kind room (size + String.length before) offset in
      let before, amount, after = if broken then breaks else fits in
      print_affix t before;
      if broken then start_line t room amount else print_blanks t amount;
      print_affix t after
  | Newline, Outside -> t.write_newline ()
  | Newline, Inside (_, room, _) -> start_line t room 0
  | If_newline, _ -> if t.indent <> column t then skip_token t
  | Enter_table, _ -> t.tables <- ref [] :: t.tables
  | Leave_table, _ -> t.tables <- tail t.tables
  | Tab_stop, _ -> ( match t.tables with [] -> () | stops :: _ -> stops := insert_stop (column t) !stops)
  | Tab_hint (width, offset), _ -> ( match t.tables with [] -> () | stops :: _ -> move_to_tab t !stops width offset)
  | Enter_tag tag, _ ->
      write t (t.opening_mark tag);
      t.marked_tags <- tag :: t.marked_tags
  | Leave_tag, _ -> (
      match t.marked_tags with
      | [] -> ()
      | tag :: rest ->
          t.marked_tags <- rest;
          write t (t.closing_mark tag))

(* The queue *)

let rec advance t =
  match t.first with
  | Cell cell when cell.size >= 0 || t.enqueued - t.printed >= t.room ->
      dequeue t cell.next;
      (* A dead cell in the old generation must not keep the rest of the queue alive. *)
      cell.next <- Nil;
      print t (if cell.size >= 0 then cell.size else infinity) cell.token;
      t.printed <- t.printed + cell.length;
      advance t
  | _ -> ()

let enqueue t token length size =
  let cell = Cell { token; length; size; next = Nil } in
  t.enqueued <- t.enqueued + length;
  (match t.last with Nil -> t.first <- cell | Cell last -> last.next <- cell);
  t.last <- cell

(* Gives its size to the latest unsized token, if that is a box and [box] holds, or neither. *)
let settle t ~box =
  match t.unsized with
  | Unsized (Cell cell, position, rest) when position >= t.printed ->
      if box = match cell.token with Enter _ -> true | _ -> false then begin
        cell.size <- cell.size + t.enqueued;
        t.unsized <- rest
      end
  | _ -> t.unsized <- Settled

let visible t = t.depth < t.max_depth

let emit t token width =
  enqueue t token width width;
  advance t

(** Adds a token of known width. *)
let add t token width = if visible t then emit t token width

(** Adds a break, which takes [length] columns if the line goes on. *)
let add_break t token length =
  if visible t then begin
    enqueue t token length (-t.enqueued);
    settle t ~box:false;
    t.unsized <- Unsized (t.last, t.enqueued, t.unsized)
  end

let open_box t kind indent =
  t.depth <- t.depth + 1;
  if visible t then begin
    enqueue t (Enter (kind, indent)) 0 (-t.enqueued);
    t.unsized <- Unsized (t.last, t.enqueued, t.unsized)
  end
  else if t.depth = t.max_depth then emit t (Word t.ellipsis) (String.length t.ellipsis)

let close_box t =
  if t.depth > 1 then begin
    if visible t then begin
      enqueue t Leave 0 0;
      settle t ~box:false;
      settle t ~box:true
    end;
    t.depth <- t.depth - 1
  end

let open_tag t tag =
  if t.prints_tags then begin
    t.open_tags <- tag :: t.open_tags;
    t.on_open_tag tag
  end;
  if t.marks_tags then enqueue t (Enter_tag tag) 0 0

let close_tag t =
  if t.marks_tags then enqueue t Leave_tag 0 0;
  match t.open_tags with
  | tag :: rest when t.prints_tags ->
      t.open_tags <- rest;
      t.on_close_tag tag
  | _ -> ()

(** Forgets whatever is waiting, and opens the outermost box. *)
let reset t =
  dequeue t Nil;
  t.printed <- 1;
  t.enqueued <- 1;
  t.unsized <- Settled;
  t.boxes <- Outside;
  t.tables <- [];
  t.open_tags <- [];
  t.marked_tags <- [];
  t.indent <- 0;
  t.depth <- 0;
  t.room <- t.margin;
  open_box t Packing 0

(** Closes every tag and box, and prints all that is waiting. *)
let drain t ~newline =
  let rec close_tags = function [] -> () | _ :: rest -> close_tag t; close_tags rest in
  close_tags t.open_tags;
  while t.depth > 1 do
    close_box t
  done;
  t.enqueued <- infinity;
  advance t;
  if newline then t.write_newline ();
  reset t

let blanks = "                                                                                "

(** Makes line ends and blanks go through [write], whatever that becomes. *)
let use_plain_layout t =
  let rec spaces count =
    if count > 0 then begin
      t.write blanks 0 (min count (String.length blanks));
      spaces (count - String.length blanks)
    end
  in
  t.write_newline <- (fun () -> t.write "\n" 0 1);
  t.write_spaces <- spaces;
  t.write_indent <- spaces

let create ~write ~flush ~opening_mark ~closing_mark =
  let t =
    { first = Nil; last = Nil; unsized = Settled; printed = 1; enqueued = 1; boxes = Outside; tables = [];
      open_tags = []; marked_tags = []; room = 78; indent = 0; at_line_start = true; depth = 0; margin = 78;
      min_room = 10; max_indent = 68; max_depth = max_int; ellipsis = "."; write; flush; write_newline = ignore;
      write_spaces = ignore; write_indent = ignore; prints_tags = false; marks_tags = false; opening_mark;
      closing_mark; on_open_tag = ignore; on_close_tag = ignore }
  in
  use_plain_layout t;
  open_box t Packing 0;
  t
