//! Modules in the environment, and their components seen from outside, which are made lazily.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::members::{ExtensionEntry, TypeEntry};
use super::{Binding, Space, members_of};
use crate::checker::Checker;
use crate::modules::strengthen_type;
use crate::path::{Ident, Path};
use crate::signature::{Declaration, Functor, ModuleDecl, ModuleType, Signature};
use crate::subst::{Sort, Subst};
use crate::types::Types;

pub(crate) struct ModuleEntry {
    pub path: Path,
    pub span: Span,
    pub is_parameter: bool,
    /// Its type is this with `pending` applied.
    written: ModuleType,
    pending: Subst,
    ty: OnceCell<ModuleType>,
    contents: OnceCell<Contents>,
    applications: RefCell<FxHashMap<Path, Rc<ModuleEntry>>>,
}

#[derive(Clone)]
pub(crate) enum Contents {
    Structure(Rc<Components>),
    /// With the substitution that it still needs, and the functor that it is an alias of, if any.
    Functor(Rc<Functor>, Subst, Option<Path>),
    Abstract,
    /// It is, or leads to, a unit that has an error.
    Failed(Diagnostic),
}

impl ModuleEntry {
    pub fn new(ident: Ident, decl: ModuleDecl, is_parameter: bool) -> Rc<ModuleEntry> {
        Rc::new(ModuleEntry { is_parameter, ..ModuleEntry::lazy(ident.into(), decl, Subst::default()) })
    }

    fn lazy(path: Path, decl: ModuleDecl, pending: Subst) -> ModuleEntry {
        ModuleEntry {
            path,
            span: decl.span,
            is_parameter: false,
            written: decl.ty,
            pending,
            ty: OnceCell::new(),
            contents: OnceCell::new(),
            applications: RefCell::default(),
        }
    }

    pub fn ty(&self, types: &mut Types) -> ModuleType {
        if self.pending.is_empty() {
            return self.written.clone();
        }
        self.ty.get_or_init(|| self.pending.module_type(types, &self.written)).clone()
    }

    /// The module that it is declared to be an alias of.
    pub fn alias(&self) -> Option<Path> {
        match &self.written {
            ModuleType::Alias(target) => Some(self.pending.path(Sort::Module, target)),
            _ => None,
        }
    }
}

/// For each name, the positions of the items that bind it, and of the constructor or field in each.
type Index = FxHashMap<(Space, Symbol), SmallVec<[(u32, u32); 1]>>;

pub(crate) struct Components {
    pub path: Path,
    /// The unit that it is, or is inside, aliases followed.
    pub unit: Option<Ident>,
    items: Signature,
    index: Rc<Index>,
    /// For the names that are free in `items`.
    outer: Subst,
    /// `outer`, and the path of each item.
    subst: Subst,
    alias_of: Option<Path>,
    bindings: Vec<OnceCell<Rc<Binding>>>,
}

impl Components {
    fn new(path: &Path, items: &Signature, outer: &Subst, alias_of: Option<&Components>) -> Components {
        let (mut subst, parent) = (outer.clone(), Rc::new(path.clone()));
        for item in items.iter() {
            if !matches!(item.kind, Declaration::Value(_) | Declaration::Extension(_)) {
                subst.add(item.ident, Path::Dot(parent.clone(), item.ident.name));
            }
        }
        Components {
            path: path.clone(),
            unit: alias_of.map_or(Some(path.head()).filter(|head| head.is_unit()), |target| target.unit),
            items: items.clone(),
            index: alias_of.map_or_else(|| Rc::new(index(items)), |target| target.index.clone()),
            outer: outer.clone(),
            subst,
            alias_of: alias_of.map(|target| target.path.clone()),
            bindings: items.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    /// As they are written, for their names and kinds.
    pub fn items(&self) -> &[crate::signature::SignatureItem] {
        &self.items
    }

    pub fn has(&self, space: Space, name: Symbol) -> bool {
        self.index.contains_key(&(space, name))
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = (Space, Symbol)> {
        self.index.keys().copied()
    }

    pub fn names(&self, space: Space) -> impl Iterator<Item = Symbol> {
        self.index.keys().filter(move |key| key.0 == space).map(|key| key.1)
    }

    /// Oldest first.
    pub(super) fn positions(&self, space: Space, name: Symbol) -> &[(u32, u32)] {
        self.index.get(&(space, name)).map_or(&[], |positions| positions)
    }

    pub fn get(&self, types: &mut Types, space: Space, name: Symbol) -> Option<Rc<Binding>> {
        self.positions(space, name).last().map(|&(position, _)| self.binding(types, position))
    }

    pub(super) fn binding(&self, types: &mut Types, position: u32) -> Rc<Binding> {
        let position = position as usize;
        self.bindings[position].get_or_init(|| Rc::new(self.make_binding(types, position))).clone()
    }

    fn make_binding(&self, types: &mut Types, position: usize) -> Binding {
        let item = &self.items[position];
        let path = self.path.dot(item.ident.name);
        let original = self.alias_of.as_ref().map(|target| target.dot(item.ident.name));
        let module = |decl, pending| Binding::Module(Rc::new(ModuleEntry::lazy(path.clone(), decl, pending)));
        if let Declaration::Module(decl) = &item.kind {
            return match original {
                Some(original) => {
                    module(ModuleDecl { ty: ModuleType::Alias(original), ..*decl }, Subst::default())
                }
                None => module(decl.clone(), self.subst.clone()),
            };
        }
        match self.subst.declaration(types, &item.kind) {
            Declaration::Value(value) => Binding::Value(value),
            Declaration::Type(decl) => {
                let decl = original.map_or(decl.clone(), |original| strengthen_type(types, &decl, original));
                Binding::Type(TypeEntry::new(path, decl))
            }
            Declaration::Extension(decl) => Binding::Extension(ExtensionEntry::new(path, decl)),
            Declaration::Module(decl) => module(decl, Subst::default()),
            Declaration::ModuleType(mut decl) => {
                decl.definition = original.map(ModuleType::Named).or(decl.definition);
                Binding::ModuleType(decl)
            }
            Declaration::Class(decl) => Binding::Class(decl),
            Declaration::ClassType(decl) => Binding::ClassType(decl),
        }
    }
}

fn index(items: &Signature) -> Index {
    let mut index = Index::with_capacity_and_hasher(items.len(), Default::default());
    for (position, item) in (0..).zip(items.iter()) {
        index.entry((Space::of(&item.kind), item.ident.name)).or_default().push((position, 0));
        if let Declaration::Type(decl) = &item.kind {
            for (member, key) in (0..).zip(members_of(decl)) {
                index.entry(key).or_default().push((position, member));
            }
        }
    }
    index
}

impl Checker {
    /// What is in a module, with names for module types and aliases followed.
    pub(crate) fn contents(&mut self, entry: &ModuleEntry) -> Contents {
        if let Some(known) = entry.contents.get() {
            return known.clone();
        }
        let (mut ty, mut subst) = (entry.written.clone(), entry.pending.clone());
        let contents = loop {
            match &ty {
                ModuleType::Signature(items) => {
                    break Contents::Structure(Rc::new(Components::new(&entry.path, items, &subst, None)));
                }
                ModuleType::Functor(functor) => break Contents::Functor(functor.clone(), subst, None),
                ModuleType::Alias(target) => {
                    break self.alias_contents(entry, &subst.path(Sort::Module, target));
                }
                ModuleType::Named(_) if !subst.is_empty() => {
                    ty = std::mem::take(&mut subst).module_type(&mut self.types, &ty);
                }
                ModuleType::Named(path) => match self.find_module_type(path).and_then(|decl| decl.definition)
                {
                    Some(definition) => ty = definition,
                    None => break Contents::Abstract,
                },
            }
        };
        match contents {
            Contents::Abstract | Contents::Failed(_) => contents,
            _ => entry.contents.get_or_init(|| contents).clone(),
        }
    }

    fn alias_contents(&mut self, entry: &ModuleEntry, target: &Path) -> Contents {
        match self.contents_at(target) {
            Contents::Structure(of) => {
                Contents::Structure(Rc::new(Components::new(&entry.path, &of.items, &of.outer, Some(&of))))
            }
            Contents::Functor(functor, subst, _) => Contents::Functor(functor, subst, Some(target.clone())),
            other => other,
        }
    }

    pub(crate) fn contents_at(&mut self, path: &Path) -> Contents {
        match self.module_entry(path) {
            Ok(entry) => self.contents(&entry),
            Err(Some(error)) => Contents::Failed(error),
            Err(None) => Contents::Abstract,
        }
    }

    /// The module at a path. An error has a diagnostic if a unit on the way could not be checked.
    pub(crate) fn module_entry(&mut self, path: &Path) -> Result<Rc<ModuleEntry>, Option<Diagnostic>> {
        let binding = match path {
            Path::Ident(ident) if ident.is_unit() => return self.unit_entry(*ident).map_err(Some),
            Path::Ident(ident) => self.env.declared.get(ident.stamp()).cloned(),
            Path::Dot(parent, name) => match self.contents_at(parent) {
                Contents::Structure(components) => components.get(&mut self.types, Space::Module, *name),
                Contents::Failed(error) => return Err(Some(error)),
                _ => None,
            },
            Path::Apply(functor, argument) => return self.application_entry(path, functor, argument),
        };
        match binding.as_deref() {
            Some(Binding::Module(entry)) => Ok(entry.clone()),
            _ => Err(None),
        }
    }

    fn application_entry(
        &mut self,
        path: &Path,
        functor: &Path,
        argument: &Path,
    ) -> Result<Rc<ModuleEntry>, Option<Diagnostic>> {
        let owner = self.module_entry(functor)?;
        if let Some(known) = owner.applications.borrow().get(argument) {
            return Ok(known.clone());
        }
        let Contents::Functor(functor, mut subst, alias_of) = self.contents(&owner) else { return Err(None) };
        let ty = match alias_of {
            Some(original) => {
                subst = Subst::default();
                ModuleType::Alias(original.apply(argument))
            }
            None => {
                if let Some(param) = functor.param.as_ref().and_then(|param| param.ident) {
                    subst.add(param, argument.clone());
                }
                functor.result.clone()
            }
        };
        let entry = Rc::new(ModuleEntry::lazy(path.clone(), ModuleDecl { ty, span: owner.span }, subst));
        owner.applications.borrow_mut().insert(argument.clone(), entry.clone());
        Ok(entry)
    }
}
