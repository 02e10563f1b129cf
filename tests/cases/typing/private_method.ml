let o = object method private x = 1 end
let n = o#x
