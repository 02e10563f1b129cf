//! Compilation units: which exist, which use which, and the checking of each on demand.

mod check;
mod deferred;
mod link;

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashMap;

use crate::env::{Components, Env, ModuleEntry};
use crate::path::{Ident, Path};
use crate::session::{Index, Loader, UnitInfo, UnitKey, UnitSource};
use crate::signature::Signature;
use crate::tree;

enum Interface {
    Unread,
    Checking,
    Ready(Rc<ModuleEntry>, Signature),
    Failed(Diagnostic),
}

struct Unit {
    key: UnitKey,
    ident: Ident,
    info: UnitInfo,
    interface: Interface,
    /// Kept between the checks of the interface and of the implementation.
    source: Option<UnitSource>,
    structure: Option<tree::Structure>,
    /// Whether it is `Stdlib` or a generated wrapper, whose aliases are replaced by their units.
    is_namespace: bool,
    /// The units that it names, in order, each with whether it needs more than types from it.
    uses: Vec<(usize, bool)>,
    linked: bool,
}

pub(crate) struct Units {
    loader: Box<dyn Loader>,
    all: Vec<Unit>,
    by_key: FxHashMap<UnitKey, usize>,
    by_ident: FxHashMap<Ident, usize>,
    resolved: FxHashMap<(Option<usize>, Symbol), Option<Ident>>,
    /// The units being checked, each waiting for the next.
    stack: Vec<usize>,
    /// For each enclosing recursive module, the local modules that it has used at run time.
    watchers: Vec<Vec<Ident>>,
    without_implementation: Vec<usize>,
    predefined: Env,
    pub linked: Vec<Rc<tree::Unit>>,
    /// Whether the library's implementations are needed, and not only its interfaces.
    pub implements_library: bool,
    pub allows_weak_variables: bool,
    /// Present while the library's functions are checked only on demand.
    pub deferred: Option<deferred::Deferred>,
    /// Present for an editor, which also wants checking to go on after an error.
    pub index: Option<Index>,
}

/// An error of another unit, placed at the use of that unit if it has no place of its own.
pub(crate) fn located(mut error: Diagnostic, span: Span) -> Diagnostic {
    if error.span.is_none() {
        error.span = span;
    }
    error
}

impl Units {
    pub fn new(loader: Box<dyn Loader>, predefined: Env) -> Units {
        Units {
            loader,
            all: Vec::new(),
            by_key: FxHashMap::default(),
            by_ident: FxHashMap::default(),
            resolved: FxHashMap::default(),
            stack: Vec::new(),
            watchers: Vec::new(),
            without_implementation: Vec::new(),
            predefined,
            linked: Vec::new(),
            implements_library: false,
            allows_weak_variables: false,
            deferred: None,
            index: None,
        }
    }

    pub fn ident(&mut self, key: UnitKey) -> Ident {
        let index = *self.by_key.entry(key).or_insert_with(|| {
            let info = self.loader.describe(key);
            let ident = Ident::unit(info.name);
            self.by_ident.insert(ident, self.all.len());
            self.all.push(Unit {
                key,
                ident,
                is_namespace: info.library && info.name == "Stdlib",
                info,
                interface: Interface::Unread,
                source: None,
                structure: None,
                uses: Vec::new(),
                linked: false,
            });
            self.all.len() - 1
        });
        self.all[index].ident
    }

    fn get(&self, ident: Ident) -> Option<&Unit> {
        self.by_ident.get(&ident).map(|&index| &self.all[index])
    }

    fn current(&self) -> Option<&Unit> {
        self.stack.last().map(|&index| &self.all[index])
    }

    pub fn current_ident(&self) -> Option<Ident> {
        self.current().map(|unit| unit.ident)
    }

    fn current_key(&self) -> Option<UnitKey> {
        self.current().map(|unit| unit.key)
    }

    /// The unit that a name means in the current unit.
    pub fn resolve(&mut self, name: Symbol) -> Option<Ident> {
        let question = (self.stack.last().copied(), name);
        if let Some(&known) = self.resolved.get(&question) {
            return known;
        }
        let found = self.loader.resolve(name, self.current_key()).map(|key| self.ident(key));
        self.resolved.insert(question, found);
        found
    }

    pub fn resolve_library(&mut self, name: Symbol) -> Option<Ident> {
        self.loader.resolve_library(name).map(|key| self.ident(key))
    }

    pub fn visible_names(&self) -> Vec<Symbol> {
        self.loader.names(self.current_key())
    }

    pub fn searched(&self) -> Option<String> {
        self.loader.searched(self.current_key())
    }

    pub fn current_name(&self) -> Symbol {
        self.current().map_or_else(|| Symbol::intern("//toplevel//"), |unit| unit.info.name)
    }

    /// The current unit's name as dune would give it to OCaml, and as its exceptions spell that.
    pub fn long_names(&self) -> (String, String) {
        match self.current().filter(|unit| !unit.info.library) {
            Some(unit) => (unit.info.printed.replace('.', "__"), unit.info.printed.clone()),
            None => (self.current_name().to_string(), self.current_name().to_string()),
        }
    }

    /// A name that means this unit in the current one.
    pub fn name_in_scope(&mut self, ident: Ident) -> String {
        let is_short = self.current_ident() == Some(ident) || self.resolve(ident.name) == Some(ident);
        self.get(ident)
            .filter(|_| !is_short)
            .map_or_else(|| ident.name.to_string(), |unit| unit.info.printed.clone())
    }

    pub fn skips_assertions(&self) -> bool {
        self.current().is_some_and(|unit| unit.info.skips_assertions)
    }

    pub fn in_library(&self) -> bool {
        self.current().is_some_and(|unit| unit.info.library)
    }

    pub fn is_library(&self, ident: Ident) -> bool {
        self.get(ident).is_some_and(|unit| unit.info.library)
    }

    /// Whether it is the implementation or the interface of a unit of the library.
    pub fn is_library_file(&self, file: &str) -> bool {
        let implementation = file.strip_suffix('i').unwrap_or(file);
        self.all.iter().any(|unit| unit.info.library && unit.info.file == implementation)
    }

    /// Whether OCaml would know the unit by a longer name, and this one would be an alias: a member of `Stdlib`
    /// or of a dune wrapper.
    pub fn is_wrapped(&self, ident: Ident) -> bool {
        self.get(ident).is_some_and(|unit| unit.info.printed != unit.info.name.as_str())
    }

    pub fn is_stdlib(&self, path: &Path) -> bool {
        path.as_ident().is_some_and(|ident| ident.name == "Stdlib" && self.is_library(ident))
    }

    pub fn is_namespace(&self, ident: Ident) -> bool {
        ident.is_unit() && self.get(ident).is_some_and(|unit| unit.is_namespace)
    }

    /// Whether it is one of the program's own units, whose effects an alias of it is enough to bring.
    pub fn is_linked_by_alias(&self, ident: Ident) -> bool {
        self.get(ident).is_some_and(|unit| !unit.info.library && self.loader.is_linked_by_alias(unit.key))
    }

    pub fn signature(&self, ident: Ident) -> Option<Signature> {
        match &self.get(ident)?.interface {
            Interface::Ready(_, signature) => Some(signature.clone()),
            _ => None,
        }
    }

    /// Records that the current unit names something in a module.
    pub fn note_use(&mut self, components: &Components, at_run_time: bool) {
        let head = components.path.head();
        self.note_ident(head, at_run_time);
        if let Some(unit) = components.unit.filter(|&unit| unit != head) {
            self.note_ident(unit, at_run_time);
        }
    }

    pub fn note_path(&mut self, path: &Path, at_run_time: bool) {
        self.note_ident(path.head(), at_run_time);
        self.demand(path.as_ident().filter(|_| at_run_time), None);
    }

    fn note_ident(&mut self, ident: Ident, at_run_time: bool) {
        if !ident.is_unit() {
            self.watchers.iter_mut().filter(|_| at_run_time).for_each(|used| used.push(ident));
        } else if let (Some(&user), Some(&used)) = (self.stack.last(), self.by_ident.get(&ident)) {
            let uses = &mut self.all[user].uses;
            match uses.iter_mut().find(|(known, _)| *known == used) {
                Some((_, known)) => *known |= at_run_time,
                None if user != used => uses.push((used, at_run_time)),
                None => {}
            }
        }
    }

    pub fn watch(&mut self) {
        self.watchers.push(Vec::new());
    }

    pub fn unwatch(&mut self) -> Vec<Ident> {
        self.watchers.pop().unwrap_or_default()
    }
}
