let a = 1
# 70 "elsewhere.mll"
let b = )
