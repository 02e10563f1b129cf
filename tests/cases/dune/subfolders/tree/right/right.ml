let total = Leaf.value + Left.Leaf.value
