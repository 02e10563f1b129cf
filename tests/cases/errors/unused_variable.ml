let f x =
  let unused = x + 1 in
  let _quiet = x in
  let[@warning "-26"] silenced = x in
  let rec loop n = loop n in
  x
