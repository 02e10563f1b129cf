type size = { side : int }

let unit_size = { side = 1 }
