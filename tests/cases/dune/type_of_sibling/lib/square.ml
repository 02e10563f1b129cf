let area (s : Common.size) = s.side * s.side
