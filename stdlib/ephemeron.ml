(* A unit's own name means its interface, so a signature is written only there. *)
module type S = Ephemeron.S
module type SeededS = Ephemeron.SeededS

module Seeded (H : Hashtbl.SeededHashedType) = struct
  include Hashtbl.MakeSeeded (H)

  let clean _ = ()
  let stats_alive = stats
end

module Unseeded (H : Hashtbl.HashedType) = struct
  include Hashtbl.Make (H)

  let clean _ = ()
  let stats_alive = stats
end

(** Lists of ephemerons, newest first. [query] gives the datum of one that has the wanted keys. *)
module Chain = struct
  let make () = ref []
  let push chain ephemeron = chain := ephemeron :: !chain
  let length chain = List.length !chain
  let clear chain = chain := []
  let search query chain = List.find_map query !chain

  let unlink query chain =
    let rec without = function [] -> [] | e :: rest -> if Option.is_some (query e) then rest else e :: without rest in
    chain := without !chain
end

module K1 = struct
  type ('k, 'd) t = { key : 'k; data : 'd }

  let make key data = { key; data }
  let query e key = if e.key == key then Some e.data else None

  module Make = Unseeded
  module MakeSeeded = Seeded

  module Bucket = struct
    type nonrec ('k, 'd) t = ('k, 'd) t list ref

    include Chain

    let add bucket key data = push bucket { key; data }
    let remove bucket key = unlink (fun e -> query e key) bucket
    let find bucket key = search (fun e -> query e key) bucket
  end
end

module K2 = struct
  type ('k1, 'k2, 'd) t = { first : 'k1; second : 'k2; data : 'd }

  let make first second data = { first; second; data }
  let query e first second = if e.first == first && e.second == second then Some e.data else None

  module Make (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) = Unseeded (struct
    type t = H1.t * H2.t

    let equal (a, b) (c, d) = H1.equal a c && H2.equal b d
    let hash (a, b) = (65599 * H1.hash a) + H2.hash b
  end)

  module MakeSeeded (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) = Seeded (struct
    type t = H1.t * H2.t

    let equal (a, b) (c, d) = H1.equal a c && H2.equal b d
    let seeded_hash seed (a, b) = (65599 * H1.seeded_hash seed a) + H2.seeded_hash seed b
  end)

  module Bucket = struct
    type nonrec ('k1, 'k2, 'd) t = ('k1, 'k2, 'd) t list ref

    include Chain

    let add bucket first second data = push bucket { first; second; data }
    let remove bucket first second = unlink (fun e -> query e first second) bucket
    let find bucket first second = search (fun e -> query e first second) bucket
  end
end

module Kn = struct
  type ('k, 'd) t = { keys : 'k array; data : 'd }

  let all same a b = Array.length a = Array.length b && Array.for_all2 same a b
  let combined hash keys = Array.fold_left (fun sum key -> (65599 * sum) + hash key) 0 keys
  let make keys data = { keys = Array.copy keys; data }
  let query e keys = if all ( == ) e.keys keys then Some e.data else None

  module Make (H : Hashtbl.HashedType) = Unseeded (struct
    type t = H.t array

    let equal a b = all H.equal a b
    let hash keys = combined H.hash keys
  end)

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Seeded (struct
    type t = H.t array

    let equal a b = all H.equal a b
    let seeded_hash seed keys = combined (H.seeded_hash seed) keys
  end)

  module Bucket = struct
    type nonrec ('k, 'd) t = ('k, 'd) t list ref

    let add bucket keys data = Chain.push bucket (make keys data)

    include Chain

    let remove bucket keys = unlink (fun e -> query e keys) bucket
    let find bucket keys = search (fun e -> query e keys) bucket
  end
end
