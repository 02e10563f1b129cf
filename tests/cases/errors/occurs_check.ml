let twice f = f f
