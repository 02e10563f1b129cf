let length items = 100 + List.length items
exception Short
