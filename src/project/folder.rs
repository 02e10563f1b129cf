//! The modules that a folder holds, going by the names of its files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use mlcc_frontend::{Diagnostic, Span, Symbol};

use super::generate::{Generator, Tool};
use crate::report::cause;

/// Where the text of one module comes from.
#[derive(Clone, Default)]
pub(super) struct ModuleFiles {
    pub interface: Option<PathBuf>,
    pub implementation: Option<PathBuf>,
    /// Makes the implementation, and for a parser the interface too.
    pub generator: Option<Generator>,
    /// Why the module cannot be built. It is an error only if the module is used.
    pub obstacle: Option<Diagnostic>,
}

pub(super) type Modules = BTreeMap<Symbol, ModuleFiles>;

impl ModuleFiles {
    /// The file that best stands for the module.
    pub fn path(&self) -> &Path {
        let grammar = self.generator.as_ref().and_then(|generator| generator.inputs.last());
        grammar
            .or(self.implementation.as_ref())
            .or(self.interface.as_ref())
            .map_or(Path::new("dune"), PathBuf::as_path)
    }

    /// Gives `file` the part that its extension implies. Any other file is an implementation.
    pub fn add(&mut self, file: PathBuf) {
        match extension(&file) {
            "mli" => self.interface = Some(file),
            "mll" => self.generator = Some(Generator::new(Tool::Ocamllex, file)),
            "mly" => self.generator = Some(Generator::new(Tool::AnyParser, file)),
            _ => self.implementation = Some(file),
        }
    }

    /// Chooses between a grammar and an `.ml` beside it, which may be its stale output.
    pub fn drop_superseded(&mut self) {
        let modified = |file: &Path| fs::metadata(file).and_then(|file| file.modified()).ok();
        if let (Some(_), Some(written)) = (&self.generator, &self.implementation) {
            let lag = modified(self.path())
                .zip(modified(written))
                .and_then(|(grammar, ml)| grammar.duration_since(ml).ok());
            // A checkout writes both at about the same time, in any order.
            if lag.is_some_and(|lag| lag.as_secs() >= 2) {
                self.implementation = None;
            } else {
                self.generator = None;
            }
        }
    }
}

pub(super) fn extension(file: &Path) -> &str {
    file.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}

pub(super) fn capitalized(name: &str) -> Symbol {
    let mut letters = name.chars();
    Symbol::intern(
        &letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>(),
    )
}

/// The module that `file` defines.
pub(super) fn module_name(file: &Path) -> Symbol {
    capitalized(&file.file_prefix().unwrap_or_default().to_string_lossy())
}

/// Whether `file` is named as a module with one of `extensions`. `a.cppo.ml` is not.
pub(super) fn is_module_file(file: &Path, extensions: &[&str]) -> bool {
    extensions.contains(&extension(file)) && file.file_stem() == file.file_prefix()
}

/// The folder of `file`, which is empty for the current one.
pub(super) fn parent(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

pub(super) fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// What `folder` holds, in order of name.
pub(super) fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(or_current(folder))?.map(|entry| Ok(folder.join(entry?.file_name())));
    let mut entries = entries.collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    Ok(entries)
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(Span::NONE, format!("cannot read `{}`: {}", path.display(), cause(error)))
}

/// The modules of a folder that no dune file describes.
pub(super) fn modules(folder: &Path) -> io::Result<Modules> {
    let mut modules = Modules::new();
    for file in entries(folder)? {
        if is_module_file(&file, &["ml", "mli", "mll", "mly"]) {
            modules.entry(module_name(&file)).or_default().add(file);
        }
    }
    modules.values_mut().for_each(ModuleFiles::drop_superseded);
    Ok(modules)
}
