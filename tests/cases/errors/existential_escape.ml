type any = Any : 'a -> any
let get (Any x) = x
