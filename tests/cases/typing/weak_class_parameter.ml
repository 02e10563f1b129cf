class ['a] c = let r = ref [] in object val x : 'a list ref = r end
