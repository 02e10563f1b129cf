//! Types and signatures as text, in the notation of `ocamlc -i`.

mod items;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::checker::Checker;
use crate::env::Space;
use crate::path::{Ident, Path};
use crate::signature::SignatureItem;
use crate::types::TypeId;

/// How many nodes of one type are printed, since a small graph can be a huge tree.
const MESSAGE_NODES: usize = 400;
/// The types of one signature share these, and then each has as many as in a message.
const SIGNATURE_NODES: usize = 5_000_000;

/// The numbers of the weak variables that have been printed.
#[derive(Default)]
pub(crate) struct WeakNames(Vec<TypeId>);

struct Printer<'a> {
    checker: &'a mut Checker,
    /// Present when printing schemes, in the environment that they belong to.
    weak: Option<&'a mut WeakNames>,
    names: FxHashMap<TypeId, String>,
    /// The names that variables were given in the source or have been given here.
    taken: FxHashSet<String>,
    next_name: usize,
    /// The nodes that need an `as`, and those whose `as` has been printed.
    aliased: FxHashSet<TypeId>,
    introduced: FxHashSet<TypeId>,
    rows_seen: FxHashSet<TypeId>,
    idents: Vec<(Space, Ident)>,
    fuel: usize,
}

impl<'a> Printer<'a> {
    fn new(checker: &'a mut Checker, weak: Option<&'a mut WeakNames>) -> Printer<'a> {
        let fuel = if weak.is_some() { SIGNATURE_NODES } else { 0 };
        Printer {
            checker,
            weak,
            names: FxHashMap::default(),
            taken: FxHashSet::default(),
            next_name: 0,
            aliased: FxHashSet::default(),
            introduced: FxHashSet::default(),
            rows_seen: FxHashSet::default(),
            idents: Vec::new(),
            fuel,
        }
    }

    fn refuel(&mut self) {
        self.fuel = self.fuel.max(MESSAGE_NODES);
    }

    /// Forgets the names of variables, and prepares to print these types.
    fn restart(&mut self, types: &[TypeId]) {
        self.names.clear();
        self.taken.clear();
        self.aliased.clear();
        self.introduced.clear();
        self.next_name = 0;
        self.rows_seen.clear();
        types.iter().for_each(|&ty| self.prepare(ty));
    }

    fn is_shadowed(&self, space: Space, path: &Path) -> bool {
        self.checker.env.path_of(space, path.last()).is_some_and(|found| found != *path)
    }

    fn path(&mut self, space: Space, path: &Path) -> String {
        match path {
            Path::Ident(ident) if ident.is_unit() => {
                let local = self
                    .checker
                    .env
                    .path_of(Space::Module, ident.name)
                    .is_some_and(|p| p.as_ident().is_some());
                let is_hidden = local && self.checker.units.is_library(*ident) && ident.name != "Stdlib";
                if is_hidden {
                    format!("Stdlib.{}", ident.name)
                } else {
                    self.checker.units.name_in_scope(*ident)
                }
            }
            Path::Ident(ident) if self.weak.is_some() => {
                format!("{}{}", ident.name, if self.is_shadowed(space, path) { "/2" } else { "" })
            }
            Path::Ident(ident) => {
                if !self.idents.contains(&(space, *ident)) {
                    self.idents.push((space, *ident));
                }
                let namesakes =
                    self.idents.iter().filter(|other| other.0 == space && other.1.name == ident.name);
                match namesakes.take_while(|other| other.1 != *ident).count() {
                    0 => ident.name.to_string(),
                    earlier => format!("{}/{}", ident.name, earlier + 1),
                }
            }
            Path::Dot(parent, name)
                if self.checker.units.is_stdlib(parent) && !self.is_shadowed(space, path) =>
            {
                name.to_string()
            }
            Path::Dot(parent, name) => format!("{}.{name}", self.path(Space::Module, parent)),
            Path::Apply(functor, argument) => {
                format!("{}({})", self.path(Space::Module, functor), self.path(Space::Module, argument))
            }
        }
    }
}

impl Checker {
    /// Types for one message, in which a variable has one name.
    pub(crate) fn show_types(&mut self, types: &[TypeId]) -> Vec<String> {
        let mut printer = Printer::new(self, None);
        for &ty in types {
            printer.rows_seen.clear();
            printer.prepare(ty);
        }
        let show = |&ty: &TypeId| {
            printer.introduced.clear();
            printer.whole_type(ty)
        };
        types.iter().map(show).collect()
    }

    pub(crate) fn show_type(&mut self, ty: TypeId) -> String {
        self.show_types(&[ty]).concat()
    }

    pub(crate) fn show_scheme(&mut self, ty: TypeId, weak: &mut WeakNames) -> String {
        self.normalize_type(ty);
        let mut printer = Printer::new(self, Some(weak));
        printer.prepare(ty);
        printer.whole_type(ty)
    }

    pub(crate) fn show_path(&mut self, path: &Path) -> String {
        let space = if path.is_inline_record() { Space::Module } else { Space::Type };
        Printer::new(self, None).path(space, path)
    }

    /// Items for one message.
    pub(crate) fn show_items(&mut self, items: &[&SignatureItem]) -> Vec<String> {
        let env = self.env.clone();
        let mut printer = Printer::new(self, None);
        let shown = items.iter().map(|&item| printer.item(std::slice::from_ref(item), 0, true)).collect();
        self.env = env;
        shown
    }

    /// The text of each printed item with its position, adding the items to the environment.
    pub(crate) fn show_signature(
        &mut self,
        items: &[SignatureItem],
        weak: &mut WeakNames,
    ) -> Vec<(usize, String)> {
        Printer::new(self, Some(weak)).items(items, 0)
    }
}
