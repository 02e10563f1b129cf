(* The type of an alias keeps its types equal, but does not make aliases of its submodules. *)

module Table : module type of Hashtbl with module Make = Hashtbl.Make = Hashtbl

module Real = struct
  module Inner = struct let n = 1 end
end

module Short = Real

module Copy : module type of Short = struct
  module Inner = struct let n = 2 end
end

let () = Printf.printf "%d %d\n" Real.Inner.n Copy.Inner.n
