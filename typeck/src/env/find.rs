//! Finding a declaration by its path.

use std::rc::Rc;

use mlcc_frontend::Symbol;

use super::{Binding, Contents, Space};
use crate::checker::Checker;
use crate::path::Path;
use crate::signature::{
    ClassTypeDecl, Constructor, Field, InlineRecord, ModuleType, ModuleTypeDecl, TypeDecl, Value,
};

impl Checker {
    fn find_binding(&mut self, space: Space, path: &Path) -> Option<Rc<Binding>> {
        match path {
            Path::Ident(ident) => self.env.declared.get(ident.stamp()).cloned(),
            Path::Dot(parent, name) => match self.contents_at(parent) {
                Contents::Structure(components) => components.get(&mut self.types, space, *name),
                _ => None,
            },
            Path::Apply(..) => None,
        }
    }

    pub(crate) fn find_type(&mut self, path: &Path) -> Option<Rc<TypeDecl>> {
        let binding = match (self.env.equation(path), path) {
            (Some(binding), _) => Some(binding.clone()),
            (None, Path::Dot(..)) if path.is_inline_record() => None,
            (None, _) => self.find_binding(Space::Type, path),
        };
        match binding.as_deref() {
            Some(Binding::Type(entry)) => Some(entry.decl.clone()),
            _ => self.find_inline_record(path, |record| record.decl.clone()),
        }
    }

    fn find_inline_record<T>(&mut self, path: &Path, part: impl Fn(&InlineRecord) -> T) -> Option<T> {
        let constructor = match path {
            _ if !path.is_inline_record() => return None,
            Path::Dot(owner, name) if !matches!(**owner, Path::Apply(..)) && !owner.is_inline_record() => {
                self.constructors_of(owner)?.iter().find(|case| case.name == *name)?.clone()
            }
            _ => match &*self.find_binding(Space::Constructor, path)? {
                Binding::Extension(entry) => entry.constructor(&mut self.types).clone(),
                _ => return None,
            },
        };
        constructor.inline.as_ref().map(part)
    }

    pub(crate) fn constructors_of(&mut self, path: &Path) -> Option<Rc<[Rc<Constructor>]>> {
        match &*self.find_binding(Space::Type, path)? {
            Binding::Type(entry) => entry.constructors(&mut self.types).cloned(),
            _ => None,
        }
    }

    pub(crate) fn fields_of(&mut self, path: &Path) -> Option<Rc<[Rc<Field>]>> {
        if path.is_inline_record() {
            return self.find_inline_record(path, |record| record.fields.clone());
        }
        match &*self.find_binding(Space::Type, path)? {
            Binding::Type(entry) => entry.fields(&mut self.types).cloned(),
            _ => None,
        }
    }

    pub(crate) fn find_constructor_in(&mut self, module: &Path, name: Symbol) -> Option<Rc<Constructor>> {
        let Contents::Structure(components) = self.contents_at(module) else { return None };
        let &(position, member) = components.positions(Space::Constructor, name).last()?;
        let binding = components.binding(&mut self.types, position);
        self.constructor_of(&binding, member)
    }

    pub(super) fn constructor_of(&mut self, binding: &Binding, member: u32) -> Option<Rc<Constructor>> {
        match binding {
            Binding::Type(entry) => entry.constructors(&mut self.types)?.get(member as usize).cloned(),
            Binding::Extension(entry) => Some(entry.constructor(&mut self.types).clone()),
            _ => None,
        }
    }

    /// A value inside a module, or a local one that is not shadowed.
    pub(crate) fn find_value(&mut self, path: &Path) -> Option<Value> {
        let binding = match path {
            Path::Ident(ident) => self.env.places(Space::Value, ident.name).find_map(|place| match place {
                super::Place::Local(entry) if entry.ident == *ident => Some(entry.binding.clone()),
                _ => None,
            }),
            _ => self.find_binding(Space::Value, path),
        };
        match &*binding? {
            Binding::Value(value) => Some(value.clone()),
            _ => None,
        }
    }

    pub(crate) fn find_extension(&mut self, path: &Path) -> Option<Rc<crate::signature::ExtensionDecl>> {
        match &*self.find_binding(Space::Constructor, path)? {
            Binding::Extension(entry) => Some(entry.decl.clone()),
            _ => None,
        }
    }

    pub(crate) fn find_module(&mut self, path: &Path) -> Option<ModuleType> {
        Some(self.module_entry(path).ok()?.ty(&mut self.types))
    }

    pub(crate) fn find_module_type(&mut self, path: &Path) -> Option<ModuleTypeDecl> {
        match &*self.find_binding(Space::ModuleType, path)? {
            Binding::ModuleType(decl) => Some(decl.clone()),
            _ => None,
        }
    }

    pub(crate) fn find_class_type(&mut self, path: &Path) -> Option<Rc<ClassTypeDecl>> {
        match &*self.find_binding(Space::ClassType, path)? {
            Binding::ClassType(decl) => Some(decl.clone()),
            _ => None,
        }
    }

    /// Whether `module M = path` may keep the identity of the module.
    pub(crate) fn is_aliasable(&mut self, path: &Path) -> bool {
        match path {
            Path::Ident(ident) => ident.is_unit() || !self.module_entry(path).is_ok_and(|e| e.is_parameter),
            Path::Dot(parent, _) => self.is_aliasable(parent),
            Path::Apply(..) => false,
        }
    }

    /// The same module, with no alias in its path.
    pub(crate) fn normalize_module_path(&mut self, path: &Path) -> Path {
        let path = match path {
            Path::Ident(ident) if ident.is_unit() => return path.clone(),
            Path::Ident(_) => path.clone(),
            Path::Dot(..) => self.normalize_type_path(path),
            Path::Apply(functor, argument) => {
                self.normalize_module_path(functor).apply(&self.normalize_module_path(argument))
            }
        };
        match self.module_entry(&path).ok().and_then(|entry| entry.alias()) {
            Some(target) => self.normalize_module_path(&target),
            None => path,
        }
    }

    /// The same component, with no alias in the path of its module.
    pub(crate) fn normalize_type_path(&mut self, path: &Path) -> Path {
        let Path::Dot(parent, name) = path else { return path.clone() };
        let is_module = matches!(**parent, Path::Apply(..)) || parent.is_inline_record();
        let normal =
            if is_module { self.normalize_module_path(parent) } else { self.normalize_type_path(parent) };
        if normal == **parent { path.clone() } else { Path::Dot(Rc::new(normal), *name) }
    }

    /// The same module type, with aliases and definitions by another name followed.
    pub(crate) fn normalize_module_type_path(&mut self, path: &Path) -> Path {
        let path = self.normalize_type_path(path);
        match self.find_module_type(&path).and_then(|decl| decl.definition) {
            Some(ModuleType::Named(other)) => self.normalize_module_type_path(&other),
            _ => path,
        }
    }
}
