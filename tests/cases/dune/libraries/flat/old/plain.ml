let name = "old"
