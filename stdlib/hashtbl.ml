(* Chained buckets, newest binding first. The sizes and the order within a bucket are OCaml's, because they
   decide the order of iteration. *)

external seeded_hash_param : int -> int -> int -> 'a -> int = "%hash"
external getrandom : bytes -> int -> int -> int = "%c getrandom p l i : l"
external get_int32 : bytes -> int -> int32 = "%caml_bytes_get32u"

let hash x = seeded_hash_param 10 100 0 x
let seeded_hash seed x = seeded_hash_param 10 100 seed x
let hash_param meaningful total x = seeded_hash_param meaningful total 0 x

type ('a, 'b) bucket = Empty | Cell of { mutable key : 'a; mutable data : 'b; mutable next : ('a, 'b) bucket }

type ('a, 'b) t = {
  mutable size : int;
  mutable buckets : ('a, 'b) bucket array;  (** Its length is a power of two. *)
  seed : int;
  initial_width : int;
  mutable traversed : bool;  (** While it is true, growing leaves the old cells as they are. *)
}

type statistics = { num_bindings : int; num_buckets : int; max_bucket_length : int; bucket_histogram : int array }

(* A unit's own name means its interface, so a signature is written only there. *)
module type HashedType = Hashtbl.HashedType
module type SeededHashedType = Hashtbl.SeededHashedType

(** What follows [create] in [S] and [SeededS]. They cannot name the interface's, which have its [statistics]. *)
module type Operations = sig
  type key
  type 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : _ t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module type S = sig
  type key
  type !'a t
  val create : int -> 'a t
  include Operations with type key := key and type 'a t := 'a t
end

module type SeededS = sig
  type key
  type !'a t
  val create : ?random:bool -> int -> 'a t
  include Operations with type key := key and type 'a t := 'a t
end

let randomized = ref false
let randomize () = randomized := true
let is_randomized () = !randomized

let[@inline never] random_seed () =
  let open CamlinternalBase in
  let noise = bytes_create 4 in
  if getrandom noise 4 0 < 0 then system_error (errno ());
  int_of_int32 (get_int32 noise 0) land 0x3fff_ffff

let rec width_for count width =
  if width >= count || 2 * width > CamlinternalBase.max_array_length then width else width_for count (2 * width)

let create ?(random = !randomized) count =
  let width = width_for count 16 in
  let seed = if random then random_seed () else 0 in
  { size = 0; buckets = Array.make width Empty; seed; initial_width = width; traversed = false }

(** The operations that never look at a key. *)
module Shared = struct
  let length table = table.size

  let clear table =
    if table.size > 0 then begin
      table.size <- 0;
      Array.fill table.buckets 0 (Array.length table.buckets) Empty
    end

  let reset table =
    if Array.length table.buckets = table.initial_width then clear table
    else begin
      table.size <- 0;
      table.buckets <- Array.make table.initial_width Empty
    end

  let rec copy_bucket = function
    | Empty -> Empty
    | Cell { key; data; next } -> Cell { key; data; next = copy_bucket next }

  let copy table = { table with buckets = Array.map copy_bucket table.buckets; traversed = false }

  let[@inline] traverse table action =
    let nested = table.traversed in
    table.traversed <- true;
    match action table.buckets with
    | result -> table.traversed <- nested; result
    | exception failure -> table.traversed <- nested; raise failure

  let rec fold_bucket f acc = function
    | Empty -> acc
    | Cell { key; data; next } -> fold_bucket f (f key data acc) next

  let fold f table acc = traverse table (fun buckets -> Array.fold_left (fun acc b -> fold_bucket f acc b) acc buckets)
  let iter f table = fold (fun key data () -> f key data) table ()

  let filter_map_inplace f table =
    let rec sift buckets i last bucket =
      let link cell = match last with Empty -> buckets.(i) <- cell | Cell last -> last.next <- cell in
      match bucket with
      | Empty -> link Empty
      | Cell ({ key; data; next } as cell) -> (
          match f key data with
          | None -> table.size <- table.size - 1; sift buckets i last next
          | Some data -> link bucket; cell.data <- data; sift buckets i bucket next)
    in
    traverse table (fun buckets -> Array.iteri (fun i bucket -> sift buckets i Empty bucket) buckets)

  let stats table =
    let lengths = Array.map (fold_bucket (fun _ _ n -> n + 1) 0) table.buckets in
    let longest = Array.fold_left max 0 lengths in
    let histogram = Array.make (longest + 1) 0 in
    Array.iter (fun n -> histogram.(n) <- histogram.(n) + 1) lengths;
    { num_bindings = table.size; num_buckets = Array.length lengths; max_bucket_length = longest;
      bucket_histogram = histogram }

  let[@inline] sequence item table =
    let buckets = table.buckets in
    let rec from i bucket () =
      match bucket with
      | Cell { key; data; next } -> Seq.Cons (item key data, from i next)
      | Empty -> if i = Array.length buckets then Seq.Nil else from (i + 1) buckets.(i) ()
    in
    from 0 Empty

  let to_seq table = sequence (fun key data -> (key, data)) table
  let to_seq_keys table = sequence (fun key _ -> key) table
  let to_seq_values table = sequence (fun _ data -> data) table
end

(** The operations that hash or compare keys. *)
module Keyed (Key : sig
  type 'a t

  val hash : int -> 'a t -> int
  val equal : 'a t -> 'a t -> bool
end) =
struct
  let[@inline] slot table key = Key.hash table.seed key land (Array.length table.buckets - 1)

  let[@inline] bucket table key =
    let i = slot table key in
    Array.unsafe_get table.buckets i

  (** Doubles the width. Each bucket splits into two, in order. *)
  let[@inline never] grow table =
    let old = if table.traversed then Array.map Shared.copy_bucket table.buckets else table.buckets in
    let width = Array.length old in
    let buckets = Array.make (2 * width) Empty in
    let[@inline] link i last cell =
      match last with
      | Empty -> Array.unsafe_set buckets i cell
      | Cell last -> if last.next != cell then last.next <- cell
    in
    let rec split i low high = function
      | Empty -> link i low Empty; link (i + width) high Empty
      | Cell { key; next; _ } as cell ->
          if Key.hash table.seed key land width = 0 then (link i low cell; split i cell high next)
          else (link (i + width) high cell; split i low cell next)
    in
    for i = 0 to width - 1 do split i Empty Empty (Array.unsafe_get old i) done;
    table.buckets <- buckets

  let[@inline] insert table i key data =
    let buckets = table.buckets in
    Array.unsafe_set buckets i (Cell { key; data; next = buckets.(i) });
    table.size <- table.size + 1;
    if table.size > 2 * Array.length buckets then grow table

  let add table key data = insert table (slot table key) key data

  let[@inline] locate matches bucket =
    let rec search = function Cell { key; next; _ } when not (matches key) -> search next | found -> found in
    search bucket

  let find table key =
    match locate (fun k -> Key.equal key k) (bucket table key) with Empty -> raise Not_found | Cell c -> c.data

  let find_opt table key =
    match locate (fun k -> Key.equal key k) (bucket table key) with Empty -> None | Cell c -> Some c.data

  let mem table key = locate (fun k -> Key.equal k key) (bucket table key) != Empty

  let find_all table key =
    let rec gather = function
      | Empty -> []
      | Cell { key = k; data; next } -> if Key.equal k key then data :: gather next else gather next
    in
    gather (bucket table key)

  let replace table key data =
    let i = slot table key in
    match locate (fun k -> Key.equal k key) (Array.unsafe_get table.buckets i) with
    | Empty -> insert table i key data
    | Cell cell -> cell.key <- key; cell.data <- data

  let remove table key =
    let i = slot table key in
    let rec unlink last = function
      | Empty -> ()
      | Cell { key = k; next; _ } as cell ->
          if Key.equal k key then begin
            table.size <- table.size - 1;
            match last with Empty -> table.buckets.(i) <- next | Cell last -> last.next <- next
          end
          else unlink cell next
    in
    unlink Empty (Array.unsafe_get table.buckets i)

  let add_seq table seq = Seq.iter (fun (key, data) -> add table key data) seq
  let replace_seq table seq = Seq.iter (fun (key, data) -> replace table key data) seq

  let fill seq table =
    replace_seq table seq;
    table
end

module MakeSeeded (H : SeededHashedType) = struct
  type key = H.t
  type nonrec 'a t = (key, 'a) t

  include Shared

  include Keyed (struct
    type 'a t = key

    let hash = H.seeded_hash
    let equal = H.equal
  end)

  let create = create
  let of_seq seq = fill seq (create 16)
end

module Make (H : HashedType) = struct
  include MakeSeeded (struct
    include H

    let seeded_hash _ key = hash key
  end)

  let create count = create ~random:false count
  let of_seq seq = fill seq (create 16)
end

include Shared

include Keyed (struct
  type 'a t = 'a

  let hash = seeded_hash
  let equal a b = compare a b = 0
end)

let of_seq seq = fill seq (create 16)

let rebuild ?(random = !randomized) table =
  let width = Array.length table.buckets in
  let seed = if random then random_seed () else table.seed in
  let rebuilt = { table with buckets = Array.make width Empty; seed; traversed = false } in
  let rec move = function
    | Empty -> ()
    | Cell { key; data; next } ->
        move next;
        let i = slot rebuilt key in
        rebuilt.buckets.(i) <- Cell { key; data; next = rebuilt.buckets.(i) }
  in
  for i = width - 1 downto 0 do move table.buckets.(i) done;
  rebuilt
