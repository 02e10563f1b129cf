(* Under an invariant type, an injective parameter is determined whatever its variance. *)
type 'a phantom = Phantom
type 'a both = Both of ('a -> 'a)
type +'a inner = 'b constraint 'a = 'b phantom both
