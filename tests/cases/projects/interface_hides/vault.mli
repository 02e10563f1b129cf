val public : int
