let text = "deep"
