let name = "local"
