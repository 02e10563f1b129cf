let pad ~width text = text ^ String.make width ' '
let s = pad ~widht:3 "a"
