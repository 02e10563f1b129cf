type t = { mutable locked : bool }

let create () = { locked = false }
let try_lock mutex = (not mutex.locked) && (mutex.locked <- true; true)
let lock mutex = if not (try_lock mutex) then raise (Sys_error "Mutex.lock: Resource deadlock avoided")

let unlock mutex =
  if not mutex.locked then raise (Sys_error "Mutex.unlock: Operation not permitted");
  mutex.locked <- false

let protect mutex work =
  lock mutex;
  match work () with
  | result -> unlock mutex; result
  | exception failure -> unlock mutex; raise failure
