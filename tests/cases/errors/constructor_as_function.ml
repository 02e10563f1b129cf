let options = List.map Some [1; 2]
