//! Substitution of paths in types, declarations and module types.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use rustc_hash::FxHashMap;

use crate::class_type::{ClassDecl, ClassMap};
use crate::env::Table;
use crate::path::{Ident, Path};
use crate::signature::{
    Arguments, ConstructorDecl, Declaration, ExtensionDecl, FieldDecl, Functor, FunctorParam, ModuleDecl,
    ModuleType, ModuleTypeDecl, Signature, SignatureItem, TypeDecl, TypeKind, Value,
};
use crate::types::{Args, Either, Fixed, GENERIC, Level, Name, Package, Row, Tag, Type, TypeId, Types};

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
    dotted: Option<Rc<(Sort, Path, Replacement)>>,
}

impl Subst {
    pub fn of(ident: Ident, path: Path) -> Subst {
        let mut subst = Subst::default();
        subst.add(ident, path);
        subst
    }

    pub fn replacing(sort: Sort, path: Path, replacement: Replacement) -> Subst {
        let mut subst = Subst::default();
        match path {
            Path::Ident(ident) => subst.replace(ident, replacement),
            _ => subst.dotted = Some(Rc::new((sort, path, replacement))),
        }
        subst
    }

    pub fn is_empty(&self) -> bool {
        self.idents.is_empty() && self.dotted.is_none()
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
            _ => self.dotted.as_deref().filter(|d| d.0 == sort && d.1 == *path).map(|d| &d.2),
        }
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
        Copier { subst: self, types, copies: FxHashMap::default() }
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
            Declaration::Class(decl) => Declaration::Class(self.class(types, decl)),
            Declaration::ClassType(decl) => Declaration::ClassType(self.class(types, decl)),
        }
    }

    pub fn class(&self, types: &mut Types, decl: &ClassDecl) -> Rc<ClassDecl> {
        Rc::new(decl.map(&mut self.copier(types)))
    }
}

/// Applies a substitution to the types of one declaration. Variables are shared with the original.
pub(crate) struct Copier<'a> {
    subst: &'a Subst,
    types: &'a mut Types,
    copies: FxHashMap<TypeId, TypeId>,
}

impl ClassMap for Copier<'_> {
    fn ty(&mut self, ty: TypeId) -> TypeId {
        let ty = self.types.repr(ty);
        if let Some(&copy) = self.copies.get(&ty) {
            return copy;
        }
        let subst = self.subst;
        match self.types.get(ty) {
            Type::Var(_) | Type::Univar(_) => return ty,
            Type::Constr(path, args) => {
                if let Some(Replacement::Type(params, body)) = subst.get(Sort::Type, path) {
                    return self.expand(ty, &args.clone(), params, *body);
                }
                if args.is_empty() {
                    return match subst.changed(Sort::Type, path) {
                        None if self.types.level(ty) == GENERIC => ty,
                        new => {
                            let path = new.unwrap_or_else(|| path.clone());
                            self.types.add(GENERIC, Type::Constr(path, Args::new()))
                        }
                    };
                }
            }
            _ => {}
        }
        let copy = self.types.add(GENERIC, Type::Nil);
        self.copies.insert(ty, copy);
        let structure = match self.types.get(ty).clone() {
            Type::Variant(row) => {
                let row = self.types.row(&row);
                if let Some(shared) = self.private_row_owner(row.more) {
                    shared
                } else if self.types.is_var(row.more) && self.copies.contains_key(&self.types.repr(row.more))
                {
                    return self.share_row(ty, row.more);
                } else {
                    self.row(&row, copy)
                }
            }
            Type::Object(fields, name) => {
                let rest = self.types.methods(fields).rest;
                self.private_row_owner(rest)
                    .unwrap_or_else(|| Type::Object(self.ty(fields), self.name(&name)))
            }
            Type::Package(package) => {
                let path = match subst.get(Sort::ModuleType, &package.path) {
                    Some(Replacement::ModuleType(ModuleType::Named(path))) => path.clone(),
                    _ => subst.path(Sort::ModuleType, &package.path),
                };
                let constraints =
                    package.constraints.iter().map(|(n, ty)| (n.clone(), self.ty(*ty))).collect();
                Type::Package(Rc::new(Package { path, constraints }))
            }
            other => map_plain(other, self),
        };
        self.types.fill(copy, structure);
        copy
    }

    fn path(&mut self, path: &Path) -> Path {
        self.subst.path(Sort::Type, path)
    }
}

impl Copier<'_> {
    fn expand(&mut self, ty: TypeId, args: &[TypeId], params: &[TypeId], body: TypeId) -> TypeId {
        // The arguments may lead back to `ty`.
        let stub = self.types.add(GENERIC, Type::Var(None));
        self.copies.insert(ty, stub);
        let copies =
            params.iter().zip(args).map(|(&param, &arg)| (self.types.repr(param), self.ty(arg))).collect();
        let expansion = Copier { subst: &Subst::default(), types: self.types, copies }.ty(body);
        self.types.link(stub, expansion);
        expansion
    }

    /// `M.t`, for a row that ends in `M.t#row`.
    fn private_row_owner(&mut self, rest: TypeId) -> Option<Type> {
        let Type::Constr(Path::Dot(parent, name), args) = self.types.get(rest) else { return None };
        let owner = parent.dot(Symbol::intern(name.as_str().strip_suffix("#row")?));
        Some(map_plain(Type::Constr(owner, args.clone()), self))
    }

    /// The copy of another node with the same row variable, which is the same type.
    fn share_row(&mut self, ty: TypeId, more: TypeId) -> TypeId {
        let shared = self.copies[&self.types.repr(more)];
        self.copies.insert(ty, shared);
        shared
    }

    fn row(&mut self, row: &Row, copy: TypeId) -> Type {
        let old = self.types.repr(row.more);
        let fresh = self.types.level(old) == GENERIC || row.is_static() || !self.types.is_var(old);
        let more = match *self.types.get(old) {
            Type::Var(name) => {
                self.copies.insert(old, copy);
                if fresh { self.types.add(GENERIC, Type::Var(name)) } else { old }
            }
            _ => self.ty(old),
        };
        let mut tags = Vec::with_capacity(row.tags.len());
        for (name, tag) in &row.tags {
            let tag = match tag {
                Tag::Present(arg) => Tag::Present(arg.map(|arg| self.ty(arg))),
                Tag::Either(either) => {
                    let args = either.args.iter().map(|&arg| self.ty(arg)).collect();
                    if fresh {
                        self.types.new_either(either.constant, args, either.matched)
                    } else {
                        Tag::Either(Either { args, ..*either })
                    }
                }
                Tag::Absent => Tag::Absent,
            };
            tags.push((*name, tag));
        }
        let fixed = match &row.fixed {
            Some(Fixed::Reified(path)) => Some(Fixed::Reified(self.path(path))),
            other => other.clone(),
        };
        Type::Variant(Rc::new(Row { tags, more, closed: row.closed, fixed, name: self.name(&row.name) }))
    }

    fn name(&mut self, name: &Name) -> Name {
        let (path, args) = &**name.as_ref()?;
        if let Some(Replacement::Type(..)) = self.subst.get(Sort::Type, path) {
            return None;
        }
        Some(Rc::new((self.path(path), args.iter().map(|&arg| self.ty(arg)).collect())))
    }
}

/// Rewrites the children of a node that is not an object, a variant or a package.
pub(crate) fn map_plain(ty: Type, map: &mut impl ClassMap) -> Type {
    match ty {
        Type::Arrow(label, param, result, flag) => Type::Arrow(label, map.ty(param), map.ty(result), flag),
        Type::Tuple(items) => Type::Tuple(items.iter().map(|&item| map.ty(item)).collect()),
        Type::Constr(path, args) => {
            Type::Constr(map.path(&path), args.iter().map(|&arg| map.ty(arg)).collect())
        }
        Type::Field(name, flag, ty, rest) => Type::Field(name, flag, map.ty(ty), map.ty(rest)),
        Type::Poly(body, vars) => Type::Poly(map.ty(body), vars.iter().map(|&var| map.ty(var)).collect()),
        other => other,
    }
}

fn map_fields(fields: &[FieldDecl], map: &mut impl ClassMap) -> Vec<FieldDecl> {
    fields.iter().map(|field| FieldDecl { ty: map.ty(field.ty), ..*field }).collect()
}

impl Arguments {
    pub(crate) fn map(&self, map: &mut impl ClassMap) -> Arguments {
        match self {
            Arguments::Tuple(types) => Arguments::Tuple(types.iter().map(|&ty| map.ty(ty)).collect()),
            Arguments::Record(fields) => Arguments::Record(map_fields(fields, map)),
        }
    }
}

impl TypeKind {
    pub(crate) fn map(&self, map: &mut impl ClassMap) -> TypeKind {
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
    pub(crate) fn map(&self, map: &mut impl ClassMap) -> TypeDecl {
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
    pub(crate) fn map(&self, map: &mut impl ClassMap) -> ExtensionDecl {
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
