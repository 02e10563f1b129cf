let shout = Str.upper
