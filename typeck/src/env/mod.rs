//! The environment: what each name in scope means, and what is known of each identifier.
//!
//! It is persistent, so saving it costs nothing. Opening a module adds one link to a list. The
//! components of a module are copied out of its signature one at a time, when they are first used.

mod components;
mod find;
mod lookup;
mod members;
mod table;

use std::hash::BuildHasher;
use std::rc::Rc;

use mlcc_frontend::Symbol;
use rustc_hash::FxBuildHasher;

pub(crate) use self::components::{Components, Contents, ModuleEntry};
pub(crate) use self::lookup::spelling_hint;
pub(crate) use self::members::variables_of;
use self::members::{ExtensionEntry, TypeEntry};
pub(crate) use self::table::Table;
use crate::path::{Ident, Path};
use crate::signature::{
    ClassDecl, ClassTypeDecl, Declaration, ExtensionDecl, ModuleDecl, ModuleTypeDecl, SignatureItem,
    TypeDecl, TypeKind, Value,
};

/// A lookup tries each linked open, so the names of any further ones are entered one by one.
const MOST_LINKED_OPENS: u32 = 32;

/// The kinds of names, each of which has its own scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Value,
    Type,
    Constructor,
    Field,
    Module,
    ModuleType,
    Class,
    ClassType,
}

impl Space {
    pub(crate) fn of(declaration: &Declaration) -> Space {
        match declaration {
            Declaration::Value(_) => Space::Value,
            Declaration::Type(_) => Space::Type,
            Declaration::Extension(_) => Space::Constructor,
            Declaration::Module(_) => Space::Module,
            Declaration::ModuleType(_) => Space::ModuleType,
            Declaration::Class(_) => Space::Class,
            Declaration::ClassType(_) => Space::ClassType,
        }
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Space::Value => "value",
            Space::Type => "type",
            Space::Constructor => "constructor",
            Space::Field => "record field",
            Space::Module => "module",
            Space::ModuleType => "module type",
            Space::Class => "class",
            Space::ClassType => "class type",
        }
    }

    fn key(self, name: Symbol) -> u32 {
        (FxBuildHasher.hash_one(name) as u32).wrapping_add(self as u32)
    }
}

pub(crate) enum Binding {
    Value(Value),
    Type(TypeEntry),
    Extension(ExtensionEntry),
    Module(Rc<ModuleEntry>),
    ModuleType(ModuleTypeDecl),
    Class(Rc<ClassDecl>),
    ClassType(Rc<ClassTypeDecl>),
    /// A library function that is checked when it is first looked up, by its number.
    Deferred(usize),
    /// A component of an opened module, entered by its name.
    Opened(Rc<Components>),
}

/// A name bound outside any opened module.
struct Entry {
    space: Space,
    name: Symbol,
    ident: Ident,
    binding: Rc<Binding>,
    /// Which constructor or field of the type it is.
    member: u32,
    /// How many opens came before it.
    opens: u32,
    /// The next older entry with the same key.
    previous: Option<Rc<Entry>>,
}

struct Open {
    components: Rc<Components>,
    /// Counting from 1.
    number: u32,
    previous: Option<Rc<Open>>,
}

struct Equation {
    path: Path,
    binding: Rc<Binding>,
    previous: Option<Rc<Equation>>,
}

/// One meaning of a name.
enum Place<'a> {
    Local(&'a Entry),
    Opened(&'a Rc<Components>),
}

#[derive(Clone, Default)]
pub(crate) struct Env {
    names: Table<Entry>,
    /// By stamp. Values are not here, since nothing asks for a local value by its identifier.
    declared: Table<Binding>,
    opens: Option<Rc<Open>>,
    equations: Option<Rc<Equation>>,
}

impl Env {
    fn name(&mut self, space: Space, name: Symbol, ident: Ident, binding: &Rc<Binding>, member: usize) {
        let key = space.key(name);
        let entry = Entry {
            space,
            name,
            ident,
            binding: binding.clone(),
            member: member as u32,
            opens: self.opens.as_ref().map_or(0, |open| open.number),
            previous: self.names.get(key).cloned(),
        };
        self.names.insert(key, Rc::new(entry));
    }

    fn bind(&mut self, space: Space, ident: Ident, binding: Binding) -> Rc<Binding> {
        let binding = Rc::new(binding);
        self.name(space, ident.name, ident, &binding, 0);
        self.declared.insert(ident.stamp(), binding.clone());
        binding
    }

    /// Whether an `open` other than the first is of this module.
    fn reopens(&self, path: &Path) -> bool {
        let mut opens = std::iter::successors(self.opens.as_ref(), |open| open.previous.as_ref());
        opens.any(|open| open.number > 1 && open.components.path == *path)
    }

    pub fn add_value(&mut self, ident: Ident, value: Value) {
        self.name(Space::Value, ident.name, ident, &Rc::new(Binding::Value(value)), 0);
    }

    pub fn add_deferred(&mut self, name: Symbol, number: usize) {
        self.name(Space::Value, name, Ident::new(name), &Rc::new(Binding::Deferred(number)), 0);
    }

    pub fn add_type(&mut self, ident: Ident, decl: Rc<TypeDecl>) {
        let binding =
            self.bind(Space::Type, ident, Binding::Type(TypeEntry::new(ident.into(), decl.clone())));
        for (index, (space, name)) in members_of(&decl).enumerate() {
            self.name(space, name, ident, &binding, index);
        }
    }

    /// Adds a type that no name reaches.
    pub fn declare_type(&mut self, ident: Ident, decl: Rc<TypeDecl>) {
        self.declared.insert(ident.stamp(), Rc::new(Binding::Type(TypeEntry::new(ident.into(), decl))));
    }

    pub fn add_extension(&mut self, ident: Ident, decl: Rc<ExtensionDecl>) {
        self.bind(Space::Constructor, ident, Binding::Extension(ExtensionEntry::new(ident.into(), decl)));
    }

    pub fn add_module(&mut self, ident: Ident, decl: ModuleDecl) {
        self.bind(Space::Module, ident, Binding::Module(ModuleEntry::new(ident, decl, false)));
    }

    /// Adds a module that may not be aliased: the parameter of a functor, or a recursive module.
    pub fn add_parameter(&mut self, ident: Ident, decl: ModuleDecl) {
        self.bind(Space::Module, ident, Binding::Module(ModuleEntry::new(ident, decl, true)));
    }

    pub fn add_module_type(&mut self, ident: Ident, decl: ModuleTypeDecl) {
        self.bind(Space::ModuleType, ident, Binding::ModuleType(decl));
    }

    pub fn add_class(&mut self, ident: Ident, decl: Rc<ClassDecl>) {
        self.bind(Space::Class, ident, Binding::Class(decl));
    }

    pub fn add_class_type(&mut self, ident: Ident, decl: Rc<ClassTypeDecl>) {
        self.bind(Space::ClassType, ident, Binding::ClassType(decl));
    }

    pub fn add_item(&mut self, item: &SignatureItem) {
        let ident = item.ident;
        match item.kind.clone() {
            Declaration::Value(value) => self.add_value(ident, value),
            Declaration::Type(decl) => self.add_type(ident, decl),
            Declaration::Extension(decl) => self.add_extension(ident, decl),
            Declaration::Module(decl) => self.add_module(ident, decl),
            Declaration::ModuleType(decl) => self.add_module_type(ident, decl),
            Declaration::Class(decl) => self.add_class(ident, decl),
            Declaration::ClassType(decl) => self.add_class_type(ident, decl),
        }
    }

    /// Adds the items that a path in a type may start at, to compare or rewrite signatures.
    pub fn declare_items(&mut self, items: &[SignatureItem]) {
        for item in items {
            match &item.kind {
                Declaration::Value(_) | Declaration::Extension(_) => {}
                Declaration::Type(decl) => self.declare_type(item.ident, decl.clone()),
                _ => self.add_item(item),
            }
        }
    }

    pub fn open(&mut self, components: Rc<Components>) {
        let number = self.opens.as_ref().map_or(0, |open| open.number) + 1;
        if number > MOST_LINKED_OPENS {
            let (ident, binding) = (components.path.head(), Rc::new(Binding::Opened(components.clone())));
            return components.keys().for_each(|(space, name)| self.name(space, name, ident, &binding, 0));
        }
        self.opens = Some(Rc::new(Open { components, number, previous: self.opens.take() }));
    }

    /// Replaces the declaration of a type, for as long as a GADT equation holds.
    pub fn add_equation(&mut self, path: Path, decl: Rc<TypeDecl>) {
        let binding = Rc::new(Binding::Type(TypeEntry::new(path.clone(), decl)));
        self.equations = Some(Rc::new(Equation { path, binding, previous: self.equations.take() }));
    }

    /// Goes back to the names of an outer environment, keeping the types and equations added since.
    pub fn restore_names(&mut self, outer: &Env) {
        (self.names, self.opens) = (outer.names.clone(), outer.opens.clone());
    }

    pub fn has_equations(&self) -> bool {
        self.equations.is_some()
    }

    fn equation(&self, path: &Path) -> Option<&Rc<Binding>> {
        let mut equations = std::iter::successors(self.equations.as_deref(), |e| e.previous.as_deref());
        equations.find(|equation| equation.path == *path).map(|equation| &equation.binding)
    }

    /// The meanings of a name, newest first.
    fn places(&self, space: Space, name: Symbol) -> impl Iterator<Item = Place<'_>> {
        let mut entry = self.names.get(space.key(name)).map(|entry| &**entry);
        let mut open = self.opens.as_deref();
        std::iter::from_fn(move || {
            while let Some(other) = entry.filter(|entry| entry.name != name || entry.space != space) {
                entry = other.previous.as_deref();
            }
            while let Some(newer) = open.filter(|open| entry.is_none_or(|entry| entry.opens < open.number)) {
                open = newer.previous.as_deref();
                if newer.components.has(space, name) {
                    return Some(Place::Opened(&newer.components));
                }
            }
            let found = entry?;
            entry = found.previous.as_deref();
            Some(match &*found.binding {
                Binding::Opened(components) => Place::Opened(components),
                _ => Place::Local(found),
            })
        })
    }

    fn place(&self, space: Space, name: Symbol) -> Option<Place<'_>> {
        self.places(space, name).next()
    }

    /// The path that a bare name has here, without loading anything.
    pub fn path_of(&self, space: Space, name: Symbol) -> Option<Path> {
        Some(match self.place(space, name)? {
            Place::Local(entry) => entry.ident.into(),
            Place::Opened(components) => components.path.dot(name),
        })
    }

    /// Every name of one kind that is in scope, sorted.
    pub fn names(&self, space: Space) -> Vec<Symbol> {
        let mut names = Vec::new();
        self.names.for_each(|_, entry| {
            let chain = std::iter::successors(Some(entry), |entry| entry.previous.as_deref());
            names.extend(chain.filter(|entry| entry.space == space).map(|entry| entry.name));
        });
        for open in std::iter::successors(self.opens.as_deref(), |open| open.previous.as_deref()) {
            names.extend(open.components.names(space));
        }
        names.sort();
        names.dedup();
        names
    }
}

/// The constructors or fields that a type declares.
fn members_of(decl: &TypeDecl) -> impl Iterator<Item = (Space, Symbol)> {
    let (cases, fields) = match &decl.kind {
        TypeKind::Variant(cases) => (&cases[..], &[][..]),
        TypeKind::Record(fields, _) => (&[][..], &fields[..]),
        TypeKind::Abstract | TypeKind::Open => (&[][..], &[][..]),
    };
    let cases = cases.iter().map(|case| (Space::Constructor, case.name));
    cases.chain(fields.iter().map(|field| (Space::Field, field.name)))
}
