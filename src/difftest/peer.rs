//! Builds a program with `ocamlopt`, which has to be told every file and library that it uses.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::backend::{Outcome, Trial};

/// The modules that OCaml keeps in libraries of their own. Linking one changes how an uncaught exception
/// is printed, so they are linked only if they are used.
const LIBRARIES: [(&str, &str); 3] =
    [("Str", "str.cmxa"), ("Unix", "unix.cmxa"), ("UnixLabels", "unix.cmxa")];

#[derive(Default)]
struct Plan {
    seen: HashSet<PathBuf>,
    /// Each after those that it uses.
    files: Vec<PathBuf>,
    libraries: Vec<&'static str>,
}

impl Trial<'_> {
    /// Gives an outcome only if the compiler fails. Nothing is written beside the sources.
    pub(super) fn build_with_ocamlopt(&self, executable: &Path) -> io::Result<Option<Outcome>> {
        let mut plan = Plan::default();
        self.plan_unit(&self.source, &mut plan)?;
        let ocamlopt = || {
            let mut command = Command::new("ocamlopt");
            command.args(["-w", "-a", "-I", "+str", "-I", "+unix", "-I"]).arg(self.folder.path());
            command.args(self.settings.rectypes.then_some("-rectypes"));
            command
        };
        let mut link = ocamlopt();
        link.args(&plan.libraries).arg("-o").arg(executable);
        for file in &plan.files {
            let is_interface = file.extension().is_some_and(|kind| kind == "mli");
            let output = self.folder.path().join(file.file_name().unwrap_or_default());
            let output = output.with_extension(if is_interface { "cmi" } else { "cmx" });
            if let Some(failure) = self.compile(ocamlopt().args(["-c", "-o"]).arg(&output).arg(file))? {
                return Ok(Some(failure));
            }
            link.args((!is_interface).then_some(output));
        }
        self.compile(&mut link)
    }

    /// Adds a unit's files, after those of its neighbours that it names.
    fn plan_unit(&self, implementation: &Path, plan: &mut Plan) -> io::Result<()> {
        for file in [implementation.with_extension("mli"), implementation.to_owned()] {
            if !file.is_file() || !plan.seen.insert(file.clone()) {
                continue;
            }
            for module in self.modules_named_by(&file)? {
                let mut letters = module.chars();
                let stem: String =
                    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
                let candidates = [&stem, &module].map(|stem| file.with_file_name(format!("{stem}.ml")));
                let neighbour =
                    candidates.iter().find(|file| file.is_file() || file.with_extension("mli").is_file());
                match (neighbour, LIBRARIES.iter().find(|library| library.0 == module)) {
                    (Some(neighbour), _) if neighbour != implementation => self.plan_unit(neighbour, plan)?,
                    (_, Some((_, library))) if !plan.libraries.contains(library) => {
                        plan.libraries.push(library)
                    }
                    _ => {}
                }
            }
            plan.files.push(file);
        }
        Ok(())
    }

    /// None if the file does not parse, which compiling it will report.
    fn modules_named_by(&self, file: &Path) -> io::Result<Vec<String>> {
        if self.compile(Command::new("ocamlopt").args(["-depend", "-modules"]).arg(file))?.is_some() {
            return Ok(Vec::new());
        }
        let listing = String::from_utf8_lossy(&fs::read(self.output_file())?).into_owned();
        Ok(listing.rsplit(':').next().unwrap_or_default().split_whitespace().map(str::to_owned).collect())
    }
}
