//! Substitution of paths in types, declarations and module types.

use std::rc::Rc;

use crate::env::Table;
use crate::path::{Ident, Path};
use crate::signature::{
    Arguments, ClassDecl, ClassSignature, ClassType, ClassTypeDecl, ConstructorDecl, Declaration,
    ExtensionDecl, FieldDecl, Functor, FunctorParam, InstanceVariable, Method, ModuleDecl, ModuleType,
    ModuleTypeDecl, Signature, SignatureItem, TypeDecl, TypeKind, Value,
};
use crate::types::{self, Copies, Level, Renaming, TypeId, Types};

#[derive(Clone)]
pub(crate) enum Replacement {
    Path(Path),
    /// Parameters, which are variables, and a body.
    Type(Vec<TypeId>, TypeId),
    ModuleType(ModuleType),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Type,
    Module,
    ModuleType,
}

/// A simultaneous substitution. It is cheap to copy and to extend.
#[derive(Clone, Default)]
pub(crate) struct Subst {
    idents: Table<Replacement>,
    /// What `with ... :=` removed from inside a submodule.
    dotted: Vec<(Sort, Path, Replacement)>,
}

impl Subst {
    pub fn of(ident: Ident, path: Path) -> Subst {
        let mut subst = Subst::default();
        subst.add(ident, path);
        subst
    }

    pub fn replace_path(&mut self, sort: Sort, path: Path, replacement: Replacement) {
        match path {
            Path::Ident(ident) => self.replace(ident, replacement),
            _ => self.dotted.push((sort, path, replacement)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.idents.is_empty() && self.dotted.is_empty()
    }

    pub fn add(&mut self, ident: Ident, path: Path) {
        self.replace(ident, Replacement::Path(path));
    }

    pub fn replace(&mut self, ident: Ident, replacement: Replacement) {
        self.idents.insert(ident.stamp(), Rc::new(replacement));
    }

    fn get(&self, sort: Sort, path: &Path) -> Option<&Replacement> {
        match path {
            Path::Ident(ident) => self.idents.get(ident.stamp()).map(|found| &**found),
            _ => self.dotted.iter().find(|d| d.0 == sort && d.1 == *path).map(|d| &d.2),
        }
    }

    /// Whether it replaces the name of a module type by something other than a name.
    pub fn makes_anonymous(&self, path: &Path) -> bool {
        matches!(self.get(Sort::ModuleType, path), Some(Replacement::ModuleType(ty)) if !matches!(ty, ModuleType::Named(_)))
    }

    /// The new path, if it differs.
    fn changed(&self, sort: Sort, path: &Path) -> Option<Path> {
        if let Some(Replacement::Path(new)) = self.get(sort, path) {
            return Some(new.clone());
        }
        match path {
            Path::Ident(_) => None,
            Path::Dot(parent, name) => Some(Path::Dot(Rc::new(self.changed(Sort::Module, parent)?), *name)),
            Path::Apply(functor, argument) => {
                match (self.changed(Sort::Module, functor), self.changed(Sort::Module, argument)) {
                    (None, None) => None,
                    (new_functor, new_argument) => Some(Path::Apply(
                        new_functor.map_or_else(|| functor.clone(), Rc::new),
                        new_argument.map_or_else(|| argument.clone(), Rc::new),
                    )),
                }
            }
        }
    }

    pub fn path(&self, sort: Sort, path: &Path) -> Path {
        self.changed(sort, path).unwrap_or_else(|| path.clone())
    }

    pub fn copier<'a>(&'a self, types: &'a mut Types) -> Copier<'a> {
        Copier { subst: self, types, copies: Copies::default() }
    }

    /// Substitutes in a module type, giving its components new identifiers.
    pub fn module_type(&self, types: &mut Types, ty: &ModuleType) -> ModuleType {
        match ty {
            ModuleType::Named(path) => match self.get(Sort::ModuleType, path) {
                Some(Replacement::ModuleType(ty)) => ty.clone(),
                _ => ModuleType::Named(self.path(Sort::ModuleType, path)),
            },
            ModuleType::Alias(path) => ModuleType::Alias(self.path(Sort::Module, path)),
            ModuleType::Signature(items) => ModuleType::Signature(self.signature(types, items, None)),
            ModuleType::Functor(functor) => {
                let mut inner = self.clone();
                let param = functor.param.as_ref().map(|param| FunctorParam {
                    ident: param.ident.map(|old| inner.rename(old, old.scope)),
                    ty: self.module_type(types, &param.ty),
                });
                ModuleType::Functor(Rc::new(Functor {
                    param,
                    result: inner.module_type(types, &functor.result),
                }))
            }
        }
    }

    fn rename(&mut self, old: Ident, scope: Level) -> Ident {
        let new = Ident::scoped(old.name, scope);
        self.add(old, new.into());
        new
    }

    /// Substitutes in a signature, giving its items new identifiers, in a new scope if there is one.
    pub fn signature(&self, types: &mut Types, items: &[SignatureItem], scope: Option<Level>) -> Signature {
        let mut inner = self.clone();
        let mut rename = |item: &SignatureItem| match item.kind {
            Declaration::Value(_) | Declaration::Extension(_) => Ident::new(item.ident.name),
            _ => inner.rename(item.ident, scope.unwrap_or(item.ident.scope)),
        };
        let idents: Vec<_> = items.iter().map(&mut rename).collect();
        let copy = |(item, ident): (&SignatureItem, Ident)| SignatureItem {
            ident,
            kind: inner.declaration(types, &item.kind),
            recursion: item.recursion,
        };
        Rc::new(items.iter().zip(idents).map(copy).collect())
    }

    pub fn declaration(&self, types: &mut Types, declaration: &Declaration) -> Declaration {
        match declaration {
            Declaration::Value(value) => {
                Declaration::Value(Value { ty: self.copier(types).ty(value.ty), ..value.clone() })
            }
            Declaration::Type(decl) => Declaration::Type(Rc::new(decl.map(&mut self.copier(types)))),
            Declaration::Extension(decl) => {
                Declaration::Extension(Rc::new(decl.map(&mut self.copier(types))))
            }
            Declaration::Module(decl) => {
                Declaration::Module(ModuleDecl { ty: self.module_type(types, &decl.ty), span: decl.span })
            }
            Declaration::ModuleType(decl) => Declaration::ModuleType(ModuleTypeDecl {
                definition: decl.definition.as_ref().map(|ty| self.module_type(types, ty)),
                span: decl.span,
            }),
            Declaration::Class(decl) => Declaration::Class(Rc::new(decl.map(&mut self.copier(types)))),
            Declaration::ClassType(decl) => {
                Declaration::ClassType(Rc::new(decl.map(&mut self.copier(types))))
            }
        }
    }
}

impl Renaming for Subst {
    fn type_path(&self, path: &Path) -> Option<types::Replacement> {
        match self.get(Sort::Type, path) {
            Some(Replacement::Type(params, body)) => {
                Some(types::Replacement::Function(params.clone(), *body))
            }
            _ => self.changed(Sort::Type, path).map(types::Replacement::Path),
        }
    }

    fn module_type_path(&self, path: &Path) -> Option<Path> {
        match self.get(Sort::ModuleType, path) {
            Some(Replacement::ModuleType(ModuleType::Named(path))) => Some(path.clone()),
            _ => self.changed(Sort::ModuleType, path),
        }
    }
}

/// A rewriting of the types in one declaration.
pub(crate) trait TypeMap {
    fn ty(&mut self, ty: TypeId) -> TypeId;

    fn path(&mut self, path: &Path) -> Path {
        path.clone()
    }

    /// Whether a class type may keep this name.
    fn keeps(&self, _: &Path) -> bool {
        true
    }
}

impl<F: FnMut(TypeId) -> TypeId> TypeMap for F {
    fn ty(&mut self, ty: TypeId) -> TypeId {
        self(ty)
    }
}

/// Applies a substitution to the types of one declaration. Variables are shared with the original.
pub(crate) struct Copier<'a> {
    subst: &'a Subst,
    types: &'a mut Types,
    copies: Copies,
}

impl TypeMap for Copier<'_> {
    fn ty(&mut self, ty: TypeId) -> TypeId {
        self.types.rename(ty, self.subst, &mut self.copies)
    }

    fn path(&mut self, path: &Path) -> Path {
        self.subst.path(Sort::Type, path)
    }
}

fn map_fields(fields: &[FieldDecl], map: &mut impl TypeMap) -> Vec<FieldDecl> {
    fields.iter().map(|field| FieldDecl { ty: map.ty(field.ty), ..*field }).collect()
}

impl Arguments {
    pub(crate) fn map(&self, map: &mut impl TypeMap) -> Arguments {
        match self {
            Arguments::Tuple(types) => Arguments::Tuple(types.iter().map(|&ty| map.ty(ty)).collect()),
            Arguments::Record(fields) => Arguments::Record(map_fields(fields, map)),
        }
    }
}

impl TypeKind {
    pub(crate) fn map(&self, map: &mut impl TypeMap) -> TypeKind {
        match self {
            TypeKind::Abstract | TypeKind::Open => self.clone(),
            TypeKind::Record(fields, form) => TypeKind::Record(map_fields(fields, map), form.clone()),
            TypeKind::Variant(cases) => {
                let case = |case: &ConstructorDecl| ConstructorDecl {
                    args: case.args.map(map),
                    result: case.result.map(|ty| map.ty(ty)),
                    ..*case
                };
                TypeKind::Variant(cases.iter().map(case).collect())
            }
        }
    }

    /// The types of the constructors or fields.
    pub(crate) fn types(&self) -> Vec<TypeId> {
        match self {
            TypeKind::Abstract | TypeKind::Open => Vec::new(),
            TypeKind::Record(fields, _) => fields.iter().map(|field| field.ty).collect(),
            TypeKind::Variant(cases) => {
                cases.iter().flat_map(|case| case.args.types().into_iter().chain(case.result)).collect()
            }
        }
    }
}

impl TypeDecl {
    pub(crate) fn map(&self, map: &mut impl TypeMap) -> TypeDecl {
        TypeDecl {
            params: self.params.iter().map(|&param| map.ty(param)).collect(),
            kind: self.kind.map(map),
            manifest: self.manifest.map(|ty| map.ty(ty)),
            variance: self.variance.clone(),
            ..*self
        }
    }

    pub(crate) fn types(&self) -> Vec<TypeId> {
        self.params.iter().copied().chain(self.manifest).chain(self.kind.types()).collect()
    }
}

impl ExtensionDecl {
    pub(crate) fn map(&self, map: &mut impl TypeMap) -> ExtensionDecl {
        ExtensionDecl {
            type_path: map.path(&self.type_path),
            type_params: self.type_params.iter().map(|&param| map.ty(param)).collect(),
            args: self.args.map(map),
            result: self.result.map(|ty| map.ty(ty)),
            ..*self
        }
    }

    pub(crate) fn types(&self) -> Vec<TypeId> {
        self.type_params.iter().copied().chain(self.args.types()).chain(self.result).collect()
    }
}

impl ClassType {
    pub(crate) fn map(&self, map: &mut impl TypeMap) -> ClassType {
        match self {
            ClassType::Named(path, _, ty) if !map.keeps(path) => ty.map(map),
            ClassType::Named(path, args, ty) => {
                let args = args.iter().map(|&arg| map.ty(arg)).collect();
                ClassType::Named(map.path(path), args, Box::new(ty.map(map)))
            }
            ClassType::Arrow(label, param, ty) => {
                ClassType::Arrow(*label, map.ty(*param), Box::new(ty.map(map)))
            }
            ClassType::Signature(ClassSignature { self_type, self_row, variables, methods }) => {
                let variable =
                    |(&name, v): (_, &InstanceVariable)| (name, InstanceVariable { ty: map.ty(v.ty), ..*v });
                let variables = variables.iter().map(variable).collect();
                let methods =
                    methods.iter().map(|(&name, m)| (name, Method { ty: map.ty(m.ty), ..*m })).collect();
                let (self_type, self_row) = (map.ty(*self_type), map.ty(*self_row));
                ClassType::Signature(ClassSignature { self_type, self_row, variables, methods })
            }
        }
    }
}

impl ClassDecl {
    pub(crate) fn map(&self, map: &mut impl TypeMap) -> ClassDecl {
        ClassDecl {
            params: self.params.iter().map(|&param| map.ty(param)).collect(),
            ty: self.ty.map(map),
            path: map.path(&self.path),
            constructor: self.constructor.map(|ty| map.ty(ty)),
            variance: self.variance.clone(),
            span: self.span,
        }
    }
}

impl ClassTypeDecl {
    pub(crate) fn map(&self, map: &mut impl TypeMap) -> ClassTypeDecl {
        ClassTypeDecl {
            params: self.params.iter().map(|&param| map.ty(param)).collect(),
            ty: self.ty.map(map),
            path: map.path(&self.path),
            open_type: Rc::new(self.open_type.map(map)),
            variance: self.variance.clone(),
            span: self.span,
        }
    }
}

impl Declaration {
    /// The types written in it, without those of submodules.
    pub(crate) fn types(&self) -> Vec<TypeId> {
        let mut types = Vec::new();
        let mut collect = |ty| {
            types.push(ty);
            ty
        };
        match self {
            Declaration::Value(value) => return vec![value.ty],
            Declaration::Type(decl) => return decl.types(),
            Declaration::Extension(decl) => return decl.types(),
            Declaration::Class(decl) => drop(decl.map(&mut collect)),
            Declaration::ClassType(decl) => drop(decl.map(&mut collect)),
            Declaration::Module(_) | Declaration::ModuleType(_) => {}
        }
        types
    }
}
