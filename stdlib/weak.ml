type 'a t = 'a option array

let create count =
  if count < 0 || count > Obj.Ephemeron.max_ephe_length then invalid_arg "Weak.create";
  Array.make count None

let length = Array.length
let within name a start count = if CamlinternalBase.outside (length a) start count then invalid_arg name
let set a i value = within "Weak.set" a i 1; a.(i) <- value
let get a i = within "Weak.get" a i 1; a.(i)
let check a i = within "Weak.check" a i 1; Option.is_some a.(i)
let fill a start count value = within "Weak.fill" a start count; Array.fill a start count value

let get_copy a i =
  within "Weak.get_copy" a i 1;
  Option.map (fun x -> Obj.obj (Obj.dup (Obj.repr x))) a.(i)

let blit source from target start count =
  within "Weak.blit" source from count;
  within "Weak.blit" target start count;
  Array.blit source from target start count

(* A unit's own name means its interface, so a signature is written only there. *)
module type S = Weak.S

module Make (H : Hashtbl.HashedType) = struct
  module Table = Hashtbl.Make (H)

  type data = H.t
  type t = data Table.t

  let create = Table.create
  let clear = Table.reset
  let add set x = Table.add set x x
  let remove = Table.remove
  let find = Table.find
  let find_opt = Table.find_opt
  let find_all = Table.find_all
  let mem = Table.mem
  let merge set x = match find_opt set x with Some known -> known | None -> add set x; x
  let iter f set = Table.iter (fun _ x -> f x) set
  let fold f set acc = Table.fold (fun _ x acc -> f x acc) set acc
  let count = Table.length

  let stats set =
    let { Hashtbl.num_bindings; num_buckets; max_bucket_length; bucket_histogram } = Table.stats set in
    (* The length of the bucket at a rank, when they are sorted by length. *)
    let rec ranked rank size =
      if rank < bucket_histogram.(size) then size else ranked (rank - bucket_histogram.(size)) (size + 1)
    in
    (num_buckets, num_bindings, num_bindings, ranked 0 0, ranked (num_buckets / 2) 0, max_bucket_length)
end
