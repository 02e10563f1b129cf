external unsafe_create : int -> 'a array = "%array_create"
external unsafe_blit : 'a array -> int -> 'a array -> int -> int -> unit = "%array_blit"
external forget : 'a array -> int -> int -> unit = "%array_clear"

(** The slots from [length] on hold nothing, and are never read. *)
type 'a t = { mutable length : int; mutable slots : 'a array }

(* Errors *)

let show = string_of_int
let fail name problem = invalid_arg ("Dynarray." ^ name ^ ": " ^ problem)
let non_negative name what n = if n < 0 then fail name ("negative " ^ what ^ " " ^ show n ^ " requested")

let[@inline never] bad_index name a i ~plain =
  if plain then invalid_arg "index out of bounds"
  else
    let range = if a.length = 0 then "empty dynarray" else "0.." ^ show (a.length - 1) in
    fail name ("index " ^ show i ^ " out of bounds (" ^ range ^ ")")

let[@inline never] changed name before after =
  fail name ("a length change from " ^ show before ^ " to " ^ show after ^ " occurred during iteration")

let[@inline never] missing i length =
  invalid_arg
    ("Invalid dynarray (unsynchronized concurrent length change): missing element at position " ^ show i
   ^ " < length " ^ show length)

let[@inline] still name a length = if a.length <> length then changed name length a.length

(** An element, during a traversal that began at [length] elements. *)
let[@inline] visit a length i = if i < a.length then Array.unsafe_get a.slots i else missing i length

(* Capacity *)

let length a = a.length
let is_empty a = a.length = 0
let capacity a = Array.length a.slots

let truncate a length =
  non_negative "truncate" "length" length;
  if length < a.length then begin
    forget a.slots length (a.length - length);
    a.length <- length
  end

let clear a = truncate a 0
let reset a = a.length <- 0; a.slots <- [||]

let set_capacity a size =
  non_negative "set_capacity" "capacity" size;
  if size <> capacity a then begin
    if size > CamlinternalBase.max_array_length then invalid_arg "Array.make";
    if not (CamlinternalBase.can_allocate (8 * size)) then raise Out_of_memory;
    let slots = unsafe_create size in
    a.length <- min a.length size;
    unsafe_blit a.slots 0 slots 0 a.length;
    a.slots <- slots
  end

let fit_capacity a = set_capacity a a.length

let[@inline never] ensure_capacity a wanted =
  let size = capacity a and limit = CamlinternalBase.max_array_length in
  non_negative "ensure_capacity" "capacity" wanted;
  if wanted > limit then
    fail "ensure_capacity"
      ("cannot grow to requested length " ^ show wanted ^ " (max_array_length is " ^ show limit ^ ")");
  if wanted > size then set_capacity a (max wanted (max 8 (if size <= 512 then 2 * size else size + (size / 2))))

let ensure_extra_capacity a extra = ensure_capacity a (a.length + extra)

(* Building *)

let adopt slots = { length = Array.length slots; slots }
let create () = adopt [||]
let make count x = non_negative "make" "length" count; adopt (Array.make count x)
let init count f = non_negative "init" "length" count; adopt (Array.init count f)
let to_array a = Array.sub a.slots 0 a.length
let of_array items = adopt (Array.copy items)
let of_list items = adopt (Array.of_list items)
let copy a = adopt (to_array a)

(* Elements *)

let[@inline] get a i =
  if i >= 0 && i < a.length then Array.unsafe_get a.slots i
  else bad_index "get" a i ~plain:(i < 0 || i >= capacity a)

let[@inline] set a i x =
  if i >= 0 && i < a.length then Array.unsafe_set a.slots i x else bad_index "set" a i ~plain:(i < 0)

let get_last a = if is_empty a then fail "get_last" "empty array" else Array.unsafe_get a.slots (a.length - 1)
let find_last a = if is_empty a then None else Some (get_last a)

let add_last a x =
  let i = a.length in
  if i = capacity a then ensure_capacity a (i + 1);
  Array.unsafe_set a.slots i x;
  a.length <- i + 1

let pop_last a =
  if is_empty a then raise Not_found;
  let i = a.length - 1 in
  let x = Array.unsafe_get a.slots i in
  forget a.slots i 1;
  a.length <- i;
  x

let pop_last_opt a = if is_empty a then None else Some (pop_last a)
let remove_last a = if not (is_empty a) then ignore (pop_last a)

(** Writes a range at [start], which is at most the length. *)
let write source from a start count =
  ensure_capacity a (start + count);
  unsafe_blit source from a.slots start count;
  a.length <- max a.length (start + count)

let append_array a items = write items 0 a a.length (Array.length items)
let append_iter a iter source = iter (fun x -> add_last a x) source
let append_list a items = append_iter a List.iter items
let append_seq a items = append_iter a Seq.iter items

let append a other =
  let count = other.length in
  write other.slots 0 a a.length count;
  still "append" other count

let blit ~src ~src_pos ~dst ~dst_pos ~len =
  let bad side start a =
    fail "blit"
      ("invalid " ^ side ^ " region (" ^ show start ^ ".." ^ show (start + len) ^ ") in " ^ side
     ^ " dynarray of length " ^ show a.length)
  in
  if len < 0 then fail "blit" ("invalid blit length (" ^ show len ^ ")");
  if CamlinternalBase.outside src.length src_pos len then bad "source" src_pos src;
  if dst_pos < 0 || dst_pos > dst.length then bad "target" dst_pos dst;
  write src.slots src_pos dst dst_pos len

(* Traversals, which fail if the length changes *)

let[@inline] fold name f acc a =
  let length = a.length and acc = ref acc in
  for i = 0 to length - 1 do acc := f !acc i (visit a length i) done;
  still name a length;
  !acc

let iter f a = fold "iter" (fun () _ x -> f x) () a
let iteri f a = fold "iteri" (fun () i x -> f i x) () a
let fold_left f acc a = fold "fold_left" (fun acc _ x -> f acc x) acc a

let fold_right f a acc =
  let length = a.length and acc = ref acc in
  for i = length - 1 downto 0 do acc := f (visit a length i) !acc done;
  still "fold_right" a length;
  !acc

let[@inline] transform name f a =
  let slots = unsafe_create a.length in
  fold name (fun () i x -> Array.unsafe_set slots i (f i x)) () a;
  adopt slots

let map f a = transform "map" (fun _ x -> f x) a
let mapi f a = transform "mapi" f a

let[@inline] select name f a =
  let kept = create () in
  fold name (fun () _ x -> match f x with Some y -> add_last kept y | None -> ()) () a;
  kept

let filter p a = select "filter" (fun x -> if p x then Some x else None) a
let filter_map f a = select "filter_map" f a

let[@inline] search name f a =
  let length = a.length in
  let rec from i =
    if i = length then None else match f i (visit a length i) with None -> from (i + 1) | found -> found
  in
  let found = from 0 in
  still name a length;
  found

let[@inline] any name p a = search name (fun _ x -> if p x then Some () else None) a != None
let exists p a = any "exists" p a
let for_all p a = not (any "for_all" (fun x -> not (p x)) a)
let mem x a = any "mem" (fun y -> compare y x = 0) a
let memq x a = any "memq" (fun y -> y == x) a
let find_opt p a = search "find_opt" (fun _ x -> if p x then Some x else None) a
let find_index p a = search "find_index" (fun i x -> if p x then Some i else None) a
let find_map f a = search "find_map" (fun _ x -> f x) a
let find_mapi f a = search "find_mapi" f a

let[@inline] order name cmp a b =
  let length = b.length in
  if a.length <> length then a.length - length
  else
    let differ i x = match cmp x (visit b length i) with 0 -> None | order -> Some order in
    let found = search name differ a in
    still name b length;
    match found with Some order -> order | None -> 0

let compare cmp a b = order "compare" cmp a b
let equal same a b = order "equal" (fun x y -> if same x y then 0 else 1) a b = 0
let to_list a = fold_right List.cons a []

(* Sequences *)

let of_seq items =
  let a = create () in
  append_seq a items;
  a

let fixed_seq name first step a =
  let length = a.length in
  let rec from i () =
    still name a length;
    if i < 0 || i >= length then Seq.Nil else Seq.Cons (get a i, from (i + step))
  in
  from first

let to_seq a = fixed_seq "to_seq" 0 1 a
let to_seq_rev a = fixed_seq "to_seq_rev" (a.length - 1) (-1) a

let to_seq_reentrant a =
  let rec from i () = if i >= a.length then Seq.Nil else Seq.Cons (get a i, from (i + 1)) in
  from 0

let to_seq_rev_reentrant a =
  let rec from i () =
    let i = min i (a.length - 1) in
    if i < 0 then Seq.Nil else Seq.Cons (get a i, from (i - 1))
  in
  from (a.length - 1)
