let word = "from lib"
