type (_, _) eq = Equal : ('a, 'a) eq

module Id = struct
  type 'a t = { uid : int }

  external fresh_id : unit -> int = "%fresh_id"

  (* Sound because the interface makes ['a t] invariant: each identifier has one type for good. *)
  external assume : ('a, 'a) eq -> ('a, 'b) eq = "%identity"

  let make () = { uid = fresh_id () }
  let uid id = id.uid
  let provably_equal (a : 'a t) (b : 'b t) : ('a, 'b) eq option = if a.uid = b.uid then Some (assume Equal) else None
end
