let upper = String.uppercase_ascii
