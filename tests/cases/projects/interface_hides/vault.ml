let secret = 1
let public = 2
