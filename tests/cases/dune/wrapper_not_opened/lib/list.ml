let unrelated = 0
