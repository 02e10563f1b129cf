let text = "the tree"
