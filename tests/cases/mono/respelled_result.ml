(* Outside the functor, the constructor's result no longer hides its variable. *)

module Lang (M : sig type !'a t val return : 'a -> 'a t end) = struct
  type _ e = Pure : 'a -> 'a M.t e
  let run : type a. a e -> a = function Pure x -> M.return x
end
module L = Lang (struct type 'a t = 'a let return x = x end)
let () = print_int (L.run (L.Pure 1))
