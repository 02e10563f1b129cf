(* A unit's own name means its interface, so a signature is written only there. *)

module Hashtbl = struct
  include (Hashtbl : module type of struct include Hashtbl end
    with module type S := Hashtbl.S
    and module type SeededS := Hashtbl.SeededS)

  let add x ~key ~data = add x key data
  let replace x ~key ~data = replace x key data
  let iter ~f x = iter (fun key data -> f ~key ~data) x
  let filter_map_inplace ~f x = filter_map_inplace (fun key data -> f ~key ~data) x
  let fold ~f x ~init = fold (fun key data acc -> f ~key ~data acc) x init

  module type S = MoreLabels.Hashtbl.S
  module type SeededS = MoreLabels.Hashtbl.SeededS

  module Make (H : HashedType) = struct
    include Hashtbl.Make (H)

    let add x ~key ~data = add x key data
    let replace x ~key ~data = replace x key data
    let iter ~f x = iter (fun key data -> f ~key ~data) x
    let filter_map_inplace ~f x = filter_map_inplace (fun key data -> f ~key ~data) x
    let fold ~f x ~init = fold (fun key data acc -> f ~key ~data acc) x init
  end

  module MakeSeeded (H : SeededHashedType) = struct
    include Hashtbl.MakeSeeded (H)

    let add x ~key ~data = add x key data
    let replace x ~key ~data = replace x key data
    let iter ~f x = iter (fun key data -> f ~key ~data) x
    let filter_map_inplace ~f x = filter_map_inplace (fun key data -> f ~key ~data) x
    let fold ~f x ~init = fold (fun key data acc -> f ~key ~data acc) x init
  end
end

module Map = struct
  module type OrderedType = Map.OrderedType
  module type S = MoreLabels.Map.S

  module Make (Ord : OrderedType) = struct
    include Map.Make (Ord)

    let add ~key ~data x = add key data x
    let add_to_list ~key ~data x = add_to_list key data x
    let update ~key ~f x = update key f x
    let merge ~f x y = merge f x y
    let union ~f x y = union f x y
    let find_first ~f x = find_first f x
    let find_first_opt ~f x = find_first_opt f x
    let find_last ~f x = find_last f x
    let find_last_opt ~f x = find_last_opt f x
    let iter ~f x = iter (fun key data -> f ~key ~data) x
    let fold ~f x ~init = fold (fun key data acc -> f ~key ~data acc) x init
    let map ~f x = map f x
    let mapi ~f x = mapi f x
    let filter ~f x = filter f x
    let filter_map ~f x = filter_map f x
    let partition ~f x = partition f x
    let equal ~cmp x y = equal cmp x y
    let compare ~cmp x y = compare cmp x y
    let for_all ~f x = for_all f x
    let exists ~f x = exists f x
  end
end

module Set = struct
  module type OrderedType = Set.OrderedType
  module type S = MoreLabels.Set.S

  module Make (Ord : OrderedType) = struct
    include Set.Make (Ord)

    let find_first ~f x = find_first f x
    let find_first_opt ~f x = find_first_opt f x
    let find_last ~f x = find_last f x
    let find_last_opt ~f x = find_last_opt f x
    let iter ~f x = iter f x
    let fold ~f x ~init = fold f x init
    let map ~f x = map f x
    let filter ~f x = filter f x
    let filter_map ~f x = filter_map f x
    let partition ~f x = partition f x
    let for_all ~f x = for_all f x
    let exists ~f x = exists f x
  end
end
