let value = Base.value + 1
