//! Projects without dune: the listed files, then the modules beside them and under each `-I`.

use std::path::{Path, PathBuf};

use mlcc_frontend::{Diagnostic, Span, Symbol};

use super::dune::Included;
use super::folder::{self, ModuleFiles};
use super::{Contents, Project, Scope, Unit};

/// The modules that `files` make, in the order of their implementations.
pub(super) fn listed_modules(files: &[PathBuf]) -> Result<Vec<(Symbol, ModuleFiles)>, Diagnostic> {
    let mut listed: Vec<(Symbol, ModuleFiles)> = Vec::new();
    for file in files {
        let (name, extension) = (folder::module_name(file), folder::extension(file));
        if matches!(extension, "cma" | "cmxa" | "cmo" | "cmx" | "cmi") {
            let message = format!("`{}` is compiled OCaml, which is not supported", file.display());
            let help = "mlcc builds from source: name a library's folder with -I; Str and Unix need no flag";
            return Err(Diagnostic::error(Span::NONE, message).with_help(help));
        }
        let earlier = listed.iter().position(|(other, _)| *other == name);
        let mut module = earlier.map(|index| listed[index].1.clone()).unwrap_or_default();
        let rival = if extension == "mli" { &module.interface } else { &module.implementation };
        if let Some(rival) =
            rival.as_ref().filter(|rival| rival.canonicalize().ok() != file.canonicalize().ok())
        {
            let message =
                format!("`{}` and `{}` both define the module {name}", rival.display(), file.display());
            return Err(Diagnostic::error(Span::NONE, message));
        }
        module.add(file.clone());
        match earlier {
            Some(index) if extension == "mli" => listed[index].1 = module,
            _ => {
                earlier.map(|index| listed.remove(index));
                listed.push((name, module));
            }
        }
    }
    Ok(listed)
}

/// Adds the other half of a listed module, if it lies beside the first.
fn complete(module: &mut ModuleFiles) {
    let path = module.path().to_owned();
    if !matches!(folder::extension(&path), "ml" | "mli" | "mll") {
        return;
    }
    let beside = |extension| Some(path.with_extension(extension)).filter(|file| file.is_file());
    module.interface = module.interface.take().or_else(|| beside("mli"));
    if module.implementation.is_none()
        && module.generator.is_none()
        && let Some(file) = beside("ml").or_else(|| beside("mll"))
    {
        module.add(file);
    }
}

impl Project {
    pub(super) fn open_plain(
        &mut self,
        listed: Vec<(Symbol, ModuleFiles)>,
        include: &[PathBuf],
        included: Included,
    ) -> Result<(), Diagnostic> {
        let mut folders: Vec<PathBuf> = Vec::new();
        for folder in listed.iter().rev().map(|(_, module)| folder::parent(module.path())) {
            if !folders.iter().any(|known| known == folder) {
                folders.push(folder.to_owned());
            }
        }
        if folders.is_empty() {
            folders.push(PathBuf::new());
        }
        let quoted = |folder: &Path| format!("`{}`", folder::or_current(folder).display());
        let searched =
            folders.iter().chain(include).map(|folder| quoted(folder)).collect::<Vec<_>>().join(", ");
        let scope =
            Scope { outer: included.exported, last_resort: included.internal, searched, ..Scope::default() };
        let scope = self.add_scope(scope);
        self.main_scope = scope;
        let unit = |name: Symbol, files| Unit {
            name,
            printed: name.to_string(),
            contents: Contents::Files(files),
            scope,
        };
        for (name, mut module) in listed {
            complete(&mut module);
            let key = self.add_unit(unit(name, module));
            self.roots.push(key);
        }
        // If a listed file's folder cannot be read, the error comes from reading the file.
        let beside = folders.iter().map(|folder| Ok(folder::modules(folder).unwrap_or_default()));
        let under = included
            .plain
            .iter()
            .map(|path| folder::modules(path).map_err(|error| folder::unreadable(path, &error)));
        for modules in beside.chain(under) {
            for (name, module) in modules? {
                if !self.scopes[scope.0].modules.contains_key(&name) {
                    self.add_unit(unit(name, module));
                }
            }
        }
        Ok(())
    }
}
