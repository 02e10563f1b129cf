let first : 'a. 'a list -> 'a = fun l -> List.hd l + 1
