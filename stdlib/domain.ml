type 'a t = { result : 'a ref }
type id = int

external spawn : (unit -> 'a) -> 'a t = "%unsupported Domain.spawn"

(* No other domain can exist, so these two are never given one. *)
let join domain = !(domain.result)
let get_id _ = 0
let self () = 0
let self_index () = 0
let is_main_domain () = true
let recommended_domain_count () = 1
let cpu_relax () = ()
let before_first_spawn _ = ()

let at_exit action =
  let earlier = !do_domain_local_at_exit in
  do_domain_local_at_exit :=
    fun () ->
      do_domain_local_at_exit := earlier;
      action ();
      !do_domain_local_at_exit ()

module DLS = struct
  type 'a key = { initial : unit -> 'a; mutable value : 'a option }

  let new_key ?split_from_parent:_ initial = { initial; value = None }
  let set key value = key.value <- Some value

  let get key =
    match key.value with
    | Some value -> value
    | None ->
        let value = key.initial () in
        set key value;
        value
end
