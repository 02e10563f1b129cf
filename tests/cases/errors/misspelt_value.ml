let length = 3
let n = lenght + List.lenght []
