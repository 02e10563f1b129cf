let say n = print_int n; print_char ' '

let note text = print_string text; print_char ' '

let show_float x = if x <> x then "nan" else Printf.sprintf "%h" x

let show_unit () = "()"

let show_all left right parts = left ^ String.concat "," parts ^ right

let show_list show items = show_all "[" "]" (List.map show items)

let show_array show items = show_all "[|" "|]" (List.map show (Array.to_list items))

let show_option show = function None -> "None" | Some x -> "Some " ^ show x

let show_ref show cell = "ref " ^ show !cell

let show_lazy show (lazy x) = "lazy " ^ show x

let show_tag show = function `Red -> "Red" | `Blue -> "Blue" | `One x -> "One " ^ show x | `Many xs -> show_list show xs

let show_exn = function
  | Failure text | Invalid_argument text -> text
  | Division_by_zero -> "Division_by_zero"
  | Not_found -> "Not_found"
  | _ -> "another exception"

let cat a b = let text = a ^ b in if String.length text > 24 then String.sub text 3 16 else text

let rec take n = function x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> []

let append a b = take 5 (a @ b)

let tabulate n f = List.init (n land 3) f

let tabulate_array n f = Array.init (n land 3) f

let replicate n x = Array.make (1 + n land 3) x

let get items i = items.(i mod 4)

let set items i x = items.(i mod 4) <- x

let char_at text i = text.[i mod 8]

let to_int x = if abs_float x < 1e15 then int_of_float x else 0

let shifted a b = (a lsl (b land 31)) lxor (a lsr (b land 15)) lxor (a asr (b land 7))

let on_pairs values f = List.iter (fun a -> List.iter (f a) values; print_newline ()) (Sys.opaque_identity values)

let[@inline] order a b = Int.compare (compare a b) 0

let twice f x = f (f x)

let compose f g x = f (g x)

let flip f a b = f b a

let[@inline never] hide x = Sys.opaque_identity x

let rec map_in_order f = function [] -> [] | x :: rest -> let y = f x in y :: map_in_order f rest

let rec map_backwards f = function [] -> [] | x :: rest -> f x :: map_backwards f rest

let through_table pairs =
  let table = Hashtbl.create 2 in
  List.iter (fun (key, value) -> Hashtbl.replace table key value) pairs;
  Hashtbl.fold (fun key value rest -> (key, value) :: rest) table []

type pack = Pack : 'a * ('a -> string) * ('a -> 'a) -> pack

let show_pack (Pack (value, show, step)) = "Pack " ^ show (step value)

module type ITEM = sig type t val value : t val show : t -> string val step : t -> t end

let show_item (module Item : ITEM) = "Item " ^ Item.show (Item.step Item.value)

type picker = { pick : 'a. 'a -> 'a -> int -> 'a }

type _ rep =
  | Whole : int rep
  | Real : float rep
  | Wide : int64 rep
  | Both : 'a rep * 'b rep -> ('a * 'b) rep
  | Each : 'a rep -> 'a list rep
  | Other : 'a rep

let rec bump : type a. a rep -> a -> a = fun rep x ->
  match rep, x with
  | Whole, n -> n + 1
  | Real, x -> x +. 0.5
  | Wide, n -> Int64.neg n
  | Both (left, right), (a, b) -> (bump left a, bump right b)
  | Each rep, items -> List.map (bump rep) items
  | Other, x -> x

type 'a tree = Tip | Fork of 'a tree * 'a * 'a tree

type 'a nest = Flat of 'a | Nest of ('a * 'a) nest

let rec nest : 'a. int -> 'a -> 'a -> 'a nest = fun n a b -> if n land 3 = 0 then Flat a else Nest (nest (n - 1) (a, b) (b, a))

let rec leaves : 'a. 'a nest -> 'a list = function
  | Flat x -> [x]
  | Nest inner -> List.concat_map (fun (a, b) -> [a; b]) (leaves inner)

let spread n a b = take 5 (leaves (nest n a b))
