module M : sig type 'a t end = struct type 'a t = int end
type _ w = W : 'a -> 'a M.t w
