(* With one thread, a wait could never end. *)
let deadlock () = raise (Sys_error "Semaphore.acquire: Resource deadlock avoided")

module Counting = struct
  type t = int ref

  let make count = if count < 0 then invalid_arg "Semaphore.Counting.init: wrong initial value" else ref count
  let release count = if !count = max_int then raise (Sys_error "Semaphore.Counting.release: overflow") else incr count
  let try_acquire count = !count > 0 && (decr count; true)
  let acquire count = if not (try_acquire count) then deadlock ()
  let get_value count = !count
end

module Binary = struct
  include Counting

  let make available = make (if available then 1 else 0)
  let release count = count := 1
end
