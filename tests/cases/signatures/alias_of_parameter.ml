module F (X : sig end) = struct
  module type S = sig module Y = X end
end
