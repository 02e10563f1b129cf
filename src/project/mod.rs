//! Which files make a program, and which module each name means in each of them.
//!
//! Opening a project only lists folders and reads dune files. A source is read when the checker
//! first meets its name, so a file that nothing uses may hold anything.

mod dune;
mod folder;
mod generate;
mod load;
mod plain;

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use mlcc_frontend::{Diagnostic, SourceMap, Symbol};
use mlcc_typeck::session::{Linking, Loader, UnitInfo, UnitKey, UnitSource};
use rustc_hash::FxHashMap;

use crate::library;
use folder::ModuleFiles;
pub use generate::temporary_folder;
pub use load::read_source;

/// The units that a program may use. The first keys are those of the standard library.
#[derive(Clone)]
pub struct Project {
    /// The units to check and link, in order.
    pub roots: Vec<UnitKey>,
    /// Whether a dune file asks for `-rectypes`.
    pub rectypes: bool,
    /// Whether the last root has an empty interface unless it has its own, as in dune 3.
    pub seals_main: bool,
    /// The C stubs that dune files name, and the libraries they need.
    pub c_files: Vec<PathBuf>,
    pub c_libraries: Vec<String>,
    /// An editor's unsaved text, by canonical path. It is read in place of the file.
    pub buffers: FxHashMap<PathBuf, Rc<str>>,
    /// If set, syntax errors go here, and the items around them are still checked.
    pub syntax_errors: Option<Rc<RefCell<Vec<Diagnostic>>>>,
    sources: Rc<SourceMap>,
    units: Vec<Unit>,
    scopes: Vec<Scope>,
    /// Where the roots look names up.
    main_scope: ScopeId,
}

#[derive(Clone)]
struct Unit {
    name: Symbol,
    /// The prefix of its exceptions' names.
    printed: String,
    contents: Contents,
    scope: ScopeId,
}

#[derive(Clone)]
enum Contents {
    Files(ModuleFiles),
    /// The module that dune makes to hold a library's others.
    Aliases(Vec<(Symbol, UnitKey)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct ScopeId(usize);

/// Modules that can name each other.
#[derive(Clone, Default)]
struct Scope {
    modules: FxHashMap<Symbol, UnitKey>,
    /// Scopes whose own modules are searched next, before the standard library.
    outer: Vec<ScopeId>,
    /// The same, after the standard library.
    last_resort: Vec<ScopeId>,
    /// The modules that `-open` names.
    opens: Vec<Symbol>,
    /// Whether dune gives the modules longer names, and compiles them with `-no-alias-deps`.
    is_wrapped: bool,
    linking: Linking,
    skips_assertions: bool,
    /// Where all these modules come from, in words.
    searched: String,
}

/// `Stdlib__List` is the name of the unit behind OCaml's `List`, and some programs use it to get past their own.
fn library_key(name: Symbol) -> Option<UnitKey> {
    let name = name.as_str().strip_prefix("Stdlib__").unwrap_or(name.as_str());
    library::UNITS.iter().position(|unit| unit.name == name).map(|index| UnitKey(index as u32))
}

impl Project {
    /// The project of `files`, which need not be readable yet. With no files, names are looked up
    /// in the current folder.
    pub fn open(
        sources: Rc<SourceMap>,
        files: &[PathBuf],
        include: &[PathBuf],
    ) -> Result<Project, Diagnostic> {
        let mut project = Project {
            roots: Vec::new(),
            rectypes: false,
            seals_main: false,
            c_files: Vec::new(),
            c_libraries: Vec::new(),
            buffers: FxHashMap::default(),
            syntax_errors: None,
            sources,
            units: Vec::new(),
            scopes: Vec::new(),
            main_scope: ScopeId(0),
        };
        let listed = plain::listed_modules(files)?;
        let mut builder = dune::Builder::new(&mut project, include)?;
        if !matches!(&listed[..], [(name, files)] if builder.open_target(*name, files)?) {
            let included = builder.included_scopes()?;
            project.open_plain(listed, include, included)?;
        }
        Ok(project)
    }

    fn add_scope(&mut self, scope: Scope) -> ScopeId {
        self.scopes.push(scope);
        ScopeId(self.scopes.len() - 1)
    }

    /// Adds a unit, which `scope` then knows by its name.
    fn add_unit(&mut self, unit: Unit) -> UnitKey {
        let key = UnitKey((library::UNITS.len() + self.units.len()) as u32);
        self.scopes[unit.scope.0].modules.insert(unit.name, key);
        self.units.push(unit);
        key
    }

    /// `None` for a unit of the standard library.
    fn unit(&self, key: UnitKey) -> Option<&Unit> {
        (key.0 as usize).checked_sub(library::UNITS.len()).map(|index| &self.units[index])
    }

    fn scope_of(&self, from: Option<UnitKey>) -> Option<&Scope> {
        let scope = from.map_or(Some(self.main_scope), |key| self.unit(key).map(|unit| unit.scope))?;
        Some(&self.scopes[scope.0])
    }

    /// Whether both are roots, and `user` is linked first.
    fn is_listed_before(&self, user: Option<UnitKey>, used: UnitKey) -> bool {
        let place = |key| self.roots.iter().position(|&root| root == key);
        matches!((user.and_then(place), place(used)), (Some(user), Some(used)) if user < used)
    }

    /// `Lib__Mod` is dune's own name for a module of a wrapped library, and reaches it even if it is hidden.
    fn by_long_name(&self, name: Symbol, scope: &Scope) -> Option<UnitKey> {
        let (library, member) = name.as_str().split_once("__")?;
        let named = |other: &ScopeId| self.scopes[other.0].modules.get(&Symbol::intern(library));
        let inside = &self.scopes[self.unit(*scope.outer.iter().find_map(named)?)?.scope.0];
        inside.modules.get(&Symbol::intern(member)).copied().filter(|_| inside.is_wrapped)
    }
}

impl Loader for Project {
    fn resolve(&mut self, name: Symbol, from: Option<UnitKey>) -> Option<UnitKey> {
        let standard = library_key(name);
        let Some(scope) = self.scope_of(from) else { return standard };
        let in_scope = |scope: &Scope| scope.modules.get(&name).copied().filter(|&key| Some(key) != from);
        let among = |scopes: &[ScopeId]| scopes.iter().find_map(|other| in_scope(&self.scopes[other.0]));
        match in_scope(scope).or_else(|| among(&scope.outer)) {
            Some(own) if standard.is_none() || scope.linking != Linking::Plain => Some(own),
            // As with ocamlopt, a file hides a standard module only from the files after it.
            Some(own) if !self.is_listed_before(from, own) => Some(own),
            _ => standard.or_else(|| among(&scope.last_resort)).or_else(|| self.by_long_name(name, scope)),
        }
    }

    fn resolve_library(&mut self, name: Symbol) -> Option<UnitKey> {
        library_key(name)
    }

    fn describe(&self, key: UnitKey) -> UnitInfo {
        let Some(unit) = self.unit(key) else {
            let unit = &library::UNITS[key.0 as usize];
            let file = format!("{}{}.ml", library::FOLDER, unit.stem);
            return UnitInfo {
                name: unit.name.into(),
                printed: unit.printed_name(),
                file,
                library: true,
                linking: Linking::Plain,
                skips_assertions: false,
            };
        };
        let file = match &unit.contents {
            Contents::Files(files) => files.path().display().to_string(),
            Contents::Aliases(_) => format!("the library {}", unit.name),
        };
        let Scope { linking, skips_assertions, .. } = self.scopes[unit.scope.0];
        UnitInfo {
            name: unit.name,
            printed: unit.printed.clone(),
            file,
            library: false,
            linking,
            skips_assertions,
        }
    }

    fn is_linked_by_alias(&self, key: UnitKey) -> bool {
        // dune links every module that an executable names, whatever for.
        let scope = self.unit(key).map(|unit| &self.scopes[unit.scope.0]);
        scope.is_none_or(|scope| !(matches!(scope.linking, Linking::Archived(_)) && scope.is_wrapped))
    }

    fn load(&mut self, key: UnitKey) -> Result<UnitSource, Diagnostic> {
        self.load_unit(key)
    }

    fn searched(&self, from: Option<UnitKey>) -> Option<String> {
        self.scope_of(from)
            .map(|scope| format!("mlcc looked in {}, and in the standard library", scope.searched))
    }

    fn names(&self, from: Option<UnitKey>) -> Vec<Symbol> {
        let standard = library::UNITS.iter().filter(|unit| !unit.name.starts_with("Camlinternal"));
        let mut names: Vec<Symbol> = standard.map(|unit| unit.name.into()).collect();
        if let Some(scope) = self.scope_of(from) {
            let others = scope.outer.iter().chain(&scope.last_resort).map(|other| &self.scopes[other.0]);
            let modules = others.chain([scope]).flat_map(|scope| &scope.modules);
            names.extend(modules.filter(|(_, key)| Some(**key) != from).map(|(name, _)| *name));
        }
        names.sort();
        names.dedup();
        names
    }
}
