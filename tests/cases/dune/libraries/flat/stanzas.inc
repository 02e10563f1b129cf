(library (name flat) (wrapped false))
(copy_files (enabled_if (>= %{ocaml_version} 5)) (files new/*.ml))
(copy_files (enabled_if (< %{ocaml_version} 5)) (files old/*.ml))
