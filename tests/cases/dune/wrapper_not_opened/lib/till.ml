let name = "till"
