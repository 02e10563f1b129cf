let () = Printf.printf "%s %d %d\n" Greeting.text Tree.Left.Leaf.value Tree.Right.total
