let counter = object method count = 0 end
let n = counter#cuont
