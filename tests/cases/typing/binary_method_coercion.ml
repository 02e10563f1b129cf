class c = object (self : 'a) method eq (_ : 'a) = true method up = (self :> c) end
