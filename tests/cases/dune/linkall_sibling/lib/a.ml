let size = String.length "abc"
