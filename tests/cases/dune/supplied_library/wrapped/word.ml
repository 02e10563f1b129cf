let text = "outside "
