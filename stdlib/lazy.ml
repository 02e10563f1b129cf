type 'a t = 'a CamlinternalLazy.t

exception Undefined = CamlinternalLazy.Undefined

external force : 'a t -> 'a = "%lazy_force"
external is_val : 'a t -> bool = "%lazy_is_value"
external from_val : 'a -> 'a t = "%lazy_of_value"

let force_val suspension = force suspension
let from_fun f = lazy (f ())
let map f suspension = lazy (f (force suspension))
let map_val f suspension = if is_val suspension then from_val (f (force suspension)) else map f suspension
