exception Flat
let name = "new"
