open CamlinternalBase

type 'a t = 'a array

external length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_safe_get"
external set : 'a array -> int -> 'a -> unit = "%array_safe_set"
external unsafe_get : 'a array -> int -> 'a = "%array_unsafe_get"
external unsafe_set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"
external unsafe_create : int -> 'a array = "%array_create"
external unsafe_make : int -> 'a -> 'a array = "%array_make"
external unsafe_sub : 'a array -> int -> int -> 'a array = "%array_sub"
external unsafe_blit : 'a array -> int -> 'a array -> int -> int -> unit = "%array_blit"
external unsafe_fill : 'a array -> int -> int -> 'a -> unit = "%array_fill"

let[@inline never] check_large name count =
  if count < 0 || count > max_array_length then invalid_arg name;
  if not (can_allocate (8 * count)) then raise Out_of_memory

let[@inline] check_length name count = if count lsr 21 <> 0 then check_large name count
let[@inline] make count x = check_length "Array.make" count; unsafe_make count x
let create_float count : float array = check_length "Float.Array.create" count; unsafe_create count

module Floatarray = struct
  external of_array : float array -> floatarray = "%identity"
  external length : floatarray -> int = "%floatarray_length"
  external get : floatarray -> int -> float = "%floatarray_safe_get"
  external set : floatarray -> int -> float -> unit = "%floatarray_safe_set"
  external unsafe_get : floatarray -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : floatarray -> int -> float -> unit = "%floatarray_unsafe_set"

  let create count = of_array (create_float count)
end

let[@inline] tabulate count f =
  let result = unsafe_create count in
  for i = 0 to count - 1 do unsafe_set result i (f i) done;
  result

let init count f =
  if count lsr 21 <> 0 then check_large (if count < 0 then "Array.init" else "Array.make") count;
  tabulate count f

let make_matrix rows columns x =
  if columns < 0 then invalid_arg "Array.make_matrix";
  check_length "Array.make" rows;
  tabulate rows (fun _ -> make columns x)

let init_matrix rows columns f =
  if columns < 0 then invalid_arg "Array.init_matrix";
  check_length "Array.make" rows;
  tabulate rows (fun i -> init columns (fun j -> f i j))

let copy a = unsafe_sub a 0 (length a)

let append a b =
  check_length "Array.concat" (length a + length b);
  let result = unsafe_create (length a + length b) in
  unsafe_blit a 0 result 0 (length a);
  unsafe_blit b 0 result (length a) (length b);
  result

let concat arrays =
  let rec total sum = function [] -> sum | a :: rest -> total (sum + length a) rest in
  let count = total 0 arrays in
  check_length "Array.concat" count;
  let result = unsafe_create count in
  let rec place at = function
    | [] -> result
    | a :: rest -> unsafe_blit a 0 result at (length a); place (at + length a) rest
  in
  place 0 arrays

let sub a start count =
  if outside (length a) start count then invalid_arg "Array.sub";
  unsafe_sub a start count

let fill a start count x =
  if outside (length a) start count then invalid_arg "Array.fill";
  unsafe_fill a start count x

let blit source from target start count =
  if outside (length source) from count || outside (length target) start count then invalid_arg "Array.blit";
  unsafe_blit source from target start count

(* Iterators *)

(** Threads [acc] through the indices and elements from the first on. Every forward walk is a case of it. *)
let[@inline] walk step acc a =
  let state = ref acc in
  for i = 0 to length a - 1 do state := step !state i (unsafe_get a i) done;
  !state

let fold_left f acc a = walk (fun acc _ x -> f acc x) acc a
let iter f a = walk (fun () _ x -> f x) () a
let iteri f a = walk (fun () i x -> f i x) () a
let map_inplace f a = walk (fun () i x -> unsafe_set a i (f x)) () a
let mapi_inplace f a = walk (fun () i x -> unsafe_set a i (f i x)) () a
let map f a = tabulate (length a) (fun i -> f (unsafe_get a i))
let mapi f a = tabulate (length a) (fun i -> f i (unsafe_get a i))

let fold_right f a acc =
  let acc = ref acc in
  for i = length a - 1 downto 0 do acc := f (unsafe_get a i) !acc done;
  !acc

let fold_left_map f acc a =
  let result = unsafe_create (length a) in
  let last = walk (fun acc i x -> let next, y = f acc x in unsafe_set result i y; next) acc a in
  (last, result)

let iter2 f a b =
  if length a <> length b then invalid_arg "Array.iter2: arrays must have the same length";
  for i = 0 to length a - 1 do f (unsafe_get a i) (unsafe_get b i) done

let map2 f a b =
  if length a <> length b then invalid_arg "Array.map2: arrays must have the same length";
  tabulate (length a) (fun i -> f (unsafe_get a i) (unsafe_get b i))

let to_list a = fold_right (fun x list -> x :: list) a []

let of_list list =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  let result = unsafe_create (count 0 list) in
  let rec place i = function [] -> result | x :: rest -> unsafe_set result i x; place (i + 1) rest in
  place 0 list

let split pairs = (map fst pairs, map snd pairs)

let combine a b =
  if length a <> length b then invalid_arg "Array.combine";
  map2 (fun x y -> (x, y)) a b

(* Scanning and searching *)

let[@inline] some_index p count =
  let rec from i = i < count && (p i || from (i + 1)) in
  from 0

let exists p a = some_index (fun i -> p (unsafe_get a i)) (length a)
let for_all p a = not (some_index (fun i -> not (p (unsafe_get a i))) (length a))

let exists2 p a b =
  if length a <> length b then invalid_arg "Array.exists2";
  some_index (fun i -> p (unsafe_get a i) (unsafe_get b i)) (length a)

let for_all2 p a b =
  if length a <> length b then invalid_arg "Array.for_all2";
  not (some_index (fun i -> not (p (unsafe_get a i) (unsafe_get b i))) (length a))

let mem x a = exists (fun y -> compare y x = 0) a
let memq x a = exists (fun y -> y == x) a

let find_mapi f a =
  let rec from i =
    if i = length a then None else match f i (unsafe_get a i) with None -> from (i + 1) | found -> found
  in
  from 0

let find_map f a = find_mapi (fun _ x -> f x) a
let find_opt p a = find_mapi (fun _ x -> if p x then Some x else None) a
let find_index p a = find_mapi (fun i x -> if p x then Some i else None) a

(* Sorting. Both sorts make the comparisons that OCaml's do, so ties end up in the same order. *)

(* Bottom-up heap sort, on a heap with three children a node. *)
let sort cmp a =
  (* The greatest child of a node among the first [size] elements, or -1 for a leaf. *)
  let[@inline] greatest_child size node =
    let first = (3 * node) + 1 in
    if first + 2 < size then
      let best = if cmp (unsafe_get a first) (unsafe_get a (first + 1)) < 0 then first + 1 else first in
      if cmp (unsafe_get a best) (unsafe_get a (first + 2)) < 0 then first + 2 else best
    else if first + 1 < size && cmp (unsafe_get a first) (unsafe_get a (first + 1)) < 0 then first + 1
    else if first < size then first
    else -1
  in
  let rec sink size hole x =
    let child = greatest_child size hole in
    if child >= 0 && cmp (unsafe_get a child) x > 0 then begin
      unsafe_set a hole (unsafe_get a child);
      sink size child x
    end
    else unsafe_set a hole x
  in
  let rec hole_to_leaf size hole =
    let child = greatest_child size hole in
    if child < 0 then hole
    else begin
      unsafe_set a hole (unsafe_get a child);
      hole_to_leaf size child
    end
  in
  let rec rise hole x =
    let parent = (hole - 1) / 3 in
    if hole > 0 && cmp (unsafe_get a parent) x < 0 then begin
      unsafe_set a hole (unsafe_get a parent);
      rise parent x
    end
    else unsafe_set a hole x
  in
  let size = length a in
  for node = ((size + 1) / 3) - 1 downto 0 do sink size node (unsafe_get a node) done;
  for last = size - 1 downto 1 do
    let x = unsafe_get a last in
    unsafe_set a last (unsafe_get a 0);
    rise (hole_to_leaf last 0) x
  done

(* Merge sort with a scratch array of half the length, and insertion sort for short runs. *)
let stable_sort cmp a =
  (* Merges [a] from [i] to [i_end] with [other] from [j] to [j_end]; neither range is empty. *)
  let merge i i_end other j j_end target at =
    let rec step i x j y at =
      if cmp x y <= 0 then begin
        unsafe_set target at x;
        if i + 1 < i_end then step (i + 1) (unsafe_get a (i + 1)) j y (at + 1)
        else unsafe_blit other j target (at + 1) (j_end - j)
      end
      else begin
        unsafe_set target at y;
        if j + 1 < j_end then step i x (j + 1) (unsafe_get other (j + 1)) (at + 1)
        else unsafe_blit a i target (at + 1) (i_end - i)
      end
    in
    step i (unsafe_get a i) j (unsafe_get other j) at
  in
  let rec sort_into from target start count =
    if count <= 5 then
      for i = 0 to count - 1 do
        let x = unsafe_get a (from + i) and hole = ref (start + i) in
        while !hole > start && cmp (unsafe_get target (!hole - 1)) x > 0 do
          unsafe_set target !hole (unsafe_get target (!hole - 1));
          decr hole
        done;
        unsafe_set target !hole x
      done
    else begin
      let left = count lsr 1 in
      let right = count - left in
      sort_into (from + left) target (start + left) right;
      sort_into from a (from + right) left;
      merge (from + right) (from + count) target (start + left) (start + count) target start
    end
  in
  let count = length a in
  if count <= 5 then sort_into 0 a 0 count
  else begin
    let left = count lsr 1 in
    let right = count - left in
    let scratch = unsafe_create right in
    sort_into left scratch 0 right;
    sort_into 0 a right left;
    merge right count scratch 0 right a 0
  end

let fast_sort = stable_sort

let shuffle ~rand a =
  for i = length a - 1 downto 1 do
    let j = rand (i + 1) in
    if j < 0 || j > i then
      invalid_arg
        ("Array.shuffle: 'rand " ^ string_of_int (i + 1) ^ "' returned " ^ string_of_int j
       ^ ", out of expected range [0; " ^ string_of_int i ^ "]");
    let x = unsafe_get a i in
    unsafe_set a i (unsafe_get a j);
    unsafe_set a j x
  done

(* Sequences *)

let to_seq a = Seq.init (length a) (fun i -> unsafe_get a i)
let to_seqi a = Seq.init (length a) (fun i -> (i, unsafe_get a i))

let of_seq seq =
  let rec gather items count seq =
    match seq () with
    | Seq.Nil -> if count = length items then items else unsafe_sub items 0 count
    | Seq.Cons (x, rest) ->
        let items =
          if count < length items then items
          else begin
            let larger = unsafe_create (2 * count) in
            unsafe_blit items 0 larger 0 count;
            larger
          end
        in
        unsafe_set items count x;
        gather items (count + 1) rest
  in
  gather (unsafe_create 8) 0 seq
