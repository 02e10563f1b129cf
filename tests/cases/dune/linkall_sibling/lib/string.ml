let length (_ : string) = 42
