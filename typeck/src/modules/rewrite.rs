//! Operations on module types: expansion, strengthening, and the removal of identifiers from them.

use std::rc::Rc;

use mlcc_frontend::{Span, Symbol};

use crate::checker::Checker;
use crate::limits::MODULE_TYPE_EXPANSION;
use crate::path::{Ident, Path};
use crate::signature::{
    Declaration, Functor, FunctorParam, ModuleDecl, ModuleType, ModuleTypeDecl, Signature, SignatureItem,
    TypeDecl, TypeKind, Value,
};
use crate::subst::{Subst, TypeMap};
use crate::types::{Args, Copies, GENERIC, Level, Type, TypeId, Types};

/// The declaration of a type that is known to be the one at `path`.
pub(crate) fn strengthen_type(types: &mut Types, decl: &Rc<TypeDecl>, path: Path) -> Rc<TypeDecl> {
    if decl.manifest.is_some() && !(decl.private && decl.is_abstract()) {
        return decl.clone();
    }
    let manifest = Some(types.add(GENERIC, Type::Constr(path, Args::from_slice(&decl.params))));
    Rc::new(TypeDecl { manifest, private: decl.private && !decl.is_abstract(), ..(**decl).clone() })
}

/// Whether information may be dropped from a module type, added to it, or neither.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Polarity {
    Positive,
    Negative,
    Exact,
}

/// Expands the types of one declaration until they do not mention some identifiers.
struct Eraser<'a> {
    checker: &'a mut Checker,
    idents: &'a [Ident],
    copies: Copies,
    expand_private: bool,
    stuck: Option<Ident>,
}

impl<'a> Eraser<'a> {
    fn new(checker: &'a mut Checker, idents: &'a [Ident]) -> Eraser<'a> {
        Eraser { checker, idents, copies: Copies::default(), expand_private: false, stuck: None }
    }

    fn attempt<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> Result<T, Ident> {
        let result = body(self);
        match self.stuck.take() {
            Some(ident) => {
                self.copies.clear();
                Err(ident)
            }
            None => Ok(result),
        }
    }

    fn type_decl(&mut self, decl: &TypeDecl, may_forget: bool) -> Result<TypeDecl, Ident> {
        let mut new = match self.attempt(|eraser| decl.map(eraser)) {
            Err(_) if may_forget => {
                let params = self.attempt(|eraser| decl.params.iter().map(|&ty| eraser.ty(ty)).collect())?;
                let kind = self.attempt(|eraser| decl.kind.map(eraser)).unwrap_or(TypeKind::Abstract);
                let mut new =
                    TypeDecl { params, kind, manifest: None, variance: decl.variance.clone(), ..*decl };
                for private in [false, true] {
                    self.expand_private = private;
                    if let Ok(manifest) = self.attempt(|eraser| decl.manifest.map(|ty| eraser.ty(ty))) {
                        (new.manifest, new.private) = (manifest, decl.private || private);
                        break;
                    }
                }
                new.unboxed &= !new.is_abstract();
                new
            }
            other => other?,
        };
        new.private |= new.manifest.is_some_and(|ty| self.checker.abstract_row(ty).is_some());
        Ok(new)
    }
}

impl TypeMap for Eraser<'_> {
    fn ty(&mut self, ty: TypeId) -> TypeId {
        if self.stuck.is_some() {
            return ty;
        }
        self.checker.nondep_type(self.idents, ty, self.expand_private, &mut self.copies).unwrap_or_else(
            |ident| {
                self.stuck = Some(ident);
                ty
            },
        )
    }

    fn path(&mut self, path: &Path) -> Path {
        let mut path = path.clone();
        while let Some(ident) = mentioned(self.idents, &path) {
            let manifest = self.checker.find_type(&path).and_then(|decl| decl.manifest);
            match manifest.map(|ty| self.checker.types.get(ty)) {
                Some(Type::Constr(other, _)) => path = other.clone(),
                _ => {
                    self.stuck = Some(ident);
                    break;
                }
            }
        }
        path
    }

    fn keeps(&self, path: &Path) -> bool {
        mentioned(self.idents, path).is_none()
    }
}

fn mentioned(idents: &[Ident], path: &Path) -> Option<Ident> {
    path.find_ident(&|ident| idents.contains(&ident))
}

impl Checker {
    /// The abstract type that ends a private row.
    pub(crate) fn abstract_row(&self, ty: TypeId) -> Option<TypeId> {
        let rest = match self.types.get(ty) {
            Type::Variant(row) => self.types.row(row).more,
            &Type::Object(fields, _) => self.types.methods(fields).rest,
            _ => return None,
        };
        matches!(self.types.get(rest), Type::Constr(..)).then_some(rest)
    }

    /// Expands names of module types at the head.
    pub(crate) fn scrape(&mut self, ty: &ModuleType) -> ModuleType {
        let mut ty = ty.clone();
        while let ModuleType::Named(path) = &ty
            && self.effort.spend(MODULE_TYPE_EXPANSION)
        {
            match self.find_module_type(path).and_then(|decl| decl.definition) {
                Some(definition) => ty = definition,
                None => break,
            }
        }
        ty
    }

    /// Expands names and aliases at the head.
    pub(crate) fn scrape_alias(&mut self, ty: &ModuleType) -> ModuleType {
        let ModuleType::Alias(path) = ty else {
            let ty = self.scrape(ty);
            return if matches!(ty, ModuleType::Alias(_)) { self.scrape_alias(&ty) } else { ty };
        };
        let path = self.normalize_module_path(path);
        match self.find_module(&path) {
            Some(found) => {
                let aliasable = self.is_aliasable(&path);
                self.strengthen(&found, &path, aliasable)
            }
            None => ty.clone(),
        }
    }

    pub(crate) fn enter_functor(&mut self, functor: &Functor) {
        if let Some(FunctorParam { ident: Some(ident), ty }) = &functor.param {
            self.env.add_parameter(*ident, ModuleDecl { ty: ty.clone(), span: Span::NONE });
        }
    }

    /// Gives the items of a signature new identifiers in a new scope, and adds them to the environment.
    pub(super) fn enter_signature(&mut self, items: &[SignatureItem]) -> Signature {
        let scope = self.create_scope();
        let items = Subst::default().signature(&mut self.types, items, Some(scope));
        items.iter().for_each(|item| self.env.add_item(item));
        items
    }

    /// The type of the module at `path`, where each abstract type is known to be that module's.
    pub(crate) fn strengthen(&mut self, ty: &ModuleType, path: &Path, aliasable: bool) -> ModuleType {
        match self.scrape(ty) {
            ModuleType::Signature(items) => self.scoped(|c| {
                let items = items.iter().filter_map(|item| c.strengthen_item(item, path, aliasable));
                ModuleType::Signature(Rc::new(items.collect()))
            }),
            ModuleType::Functor(functor) => {
                let Some(param) = &functor.param else { return ModuleType::Functor(functor) };
                let ident = param.ident.unwrap_or_else(|| Ident::scoped(Symbol::intern("Arg"), path.scope()));
                let param = Some(FunctorParam { ident: Some(ident), ty: param.ty.clone() });
                let mut functor = Functor { param, result: functor.result.clone() };
                functor.result = self.scoped(|c| {
                    c.enter_functor(&functor);
                    c.strengthen(&functor.result, &path.apply(&ident.into()), false)
                });
                ModuleType::Functor(Rc::new(functor))
            }
            other => other,
        }
    }

    fn strengthen_item(
        &mut self,
        item: &SignatureItem,
        parent: &Path,
        aliasable: bool,
    ) -> Option<SignatureItem> {
        let name = item.ident.name;
        let kind = match &item.kind {
            Declaration::Type(_) if name.as_str().ends_with("#row") => return None,
            Declaration::Type(decl) => {
                Declaration::Type(strengthen_type(&mut self.types, decl, parent.dot(name)))
            }
            Declaration::Module(decl) => {
                let ty = match &decl.ty {
                    ModuleType::Alias(_) => decl.ty.clone(),
                    _ if aliasable => ModuleType::Alias(parent.dot(name)),
                    ty => self.strengthen(ty, &parent.dot(name), false),
                };
                self.env.add_item(item);
                Declaration::Module(ModuleDecl { ty, span: decl.span })
            }
            Declaration::ModuleType(decl) => {
                self.env.add_item(item);
                let own = decl.definition.clone().filter(|_| !aliasable);
                let definition = own.or_else(|| Some(ModuleType::Named(parent.dot(name))));
                Declaration::ModuleType(ModuleTypeDecl { definition, span: decl.span })
            }
            other => other.clone(),
        };
        Some(SignatureItem { kind, ..*item })
    }

    /// A supertype that does not mention the identifiers, or the one that cannot be removed.
    pub(super) fn erase(&mut self, idents: &[Ident], ty: &ModuleType) -> Result<ModuleType, Ident> {
        self.erase_module(idents, ty, Polarity::Positive)
    }

    pub(super) fn erase_in_item(
        &mut self,
        idents: &[Ident],
        item: &SignatureItem,
    ) -> Result<SignatureItem, Ident> {
        self.erase_item(idents, item, Polarity::Positive)
    }

    fn erase_module(
        &mut self,
        idents: &[Ident],
        ty: &ModuleType,
        polarity: Polarity,
    ) -> Result<ModuleType, Ident> {
        match ty {
            ModuleType::Named(path) | ModuleType::Alias(path) => {
                let Some(ident) = mentioned(idents, path) else { return Ok(ty.clone()) };
                let expansion = match ty {
                    ModuleType::Named(_) => self.find_module_type(path).and_then(|decl| decl.definition),
                    _ => self.find_module(path),
                };
                self.erase_module(idents, &expansion.ok_or(ident)?, polarity)
            }
            ModuleType::Signature(items) => self.scoped(|c| {
                let items = Subst::default().signature(&mut c.types, items, None);
                c.env.declare_items(&items);
                let items = items.iter().map(|item| c.erase_item(idents, item, polarity));
                Ok(ModuleType::Signature(Rc::new(items.collect::<Result<_, _>>()?)))
            }),
            ModuleType::Functor(functor) => self.scoped(|c| {
                let opposite = match polarity {
                    Polarity::Positive => Polarity::Negative,
                    Polarity::Negative => Polarity::Positive,
                    Polarity::Exact => Polarity::Exact,
                };
                let mut param = functor.param.clone();
                if let Some(param) = &mut param {
                    param.ty = c.erase_module(idents, &param.ty, opposite)?;
                }
                c.enter_functor(functor);
                let result = c.erase_module(idents, &functor.result, polarity)?;
                Ok(ModuleType::Functor(Rc::new(Functor { param, result })))
            }),
        }
    }

    fn erase_item(
        &mut self,
        idents: &[Ident],
        item: &SignatureItem,
        polarity: Polarity,
    ) -> Result<SignatureItem, Ident> {
        let positive = polarity == Polarity::Positive;
        let mut eraser = Eraser::new(self, idents);
        let kind = match &item.kind {
            Declaration::Value(value) => Declaration::Value(Value {
                ty: eraser.attempt(|eraser| eraser.ty(value.ty))?,
                ..value.clone()
            }),
            Declaration::Type(decl) => Declaration::Type(Rc::new(eraser.type_decl(decl, positive)?)),
            Declaration::Extension(decl) => Declaration::Extension(Rc::new(eraser.attempt(|e| decl.map(e))?)),
            Declaration::Class(decl) => Declaration::Class(Rc::new(eraser.attempt(|e| decl.map(e))?)),
            Declaration::ClassType(decl) => Declaration::ClassType(Rc::new(eraser.attempt(|e| decl.map(e))?)),
            Declaration::Module(decl) => Declaration::Module(ModuleDecl {
                ty: self.erase_module(idents, &decl.ty, polarity)?,
                ..*decl
            }),
            Declaration::ModuleType(decl) => {
                let exact = decl.definition.as_ref().map(|ty| self.erase_module(idents, ty, Polarity::Exact));
                let definition =
                    exact.transpose().or_else(|ident| if positive { Ok(None) } else { Err(ident) })?;
                Declaration::ModuleType(ModuleTypeDecl { definition, span: decl.span })
            }
        };
        Ok(SignatureItem { kind, ..*item })
    }

    /// Expands every named module type, for the back ends.
    pub(crate) fn expand_module_type(&mut self, ty: &ModuleType) -> ModuleType {
        self.scoped(|c| match c.scrape(ty) {
            ModuleType::Signature(items) => {
                let mut items = Subst::default().signature(&mut c.types, &items, None);
                c.env.declare_items(&items);
                for item in Rc::make_mut(&mut items) {
                    if let Declaration::Module(decl) = &mut item.kind {
                        decl.ty = c.expand_module_type(&decl.ty);
                    }
                }
                ModuleType::Signature(items)
            }
            ModuleType::Functor(functor) => {
                let mut param = functor.param.clone();
                if let Some(param) = &mut param {
                    param.ty = c.expand_module_type(&param.ty);
                }
                c.enter_functor(&functor);
                ModuleType::Functor(Rc::new(Functor { param, result: c.expand_module_type(&functor.result) }))
            }
            other => other,
        })
    }

    /// Whether a module of this type may make a new type.
    pub(super) fn makes_types(&mut self, ty: &ModuleType) -> bool {
        self.scoped(|c| match c.scrape(ty) {
            ModuleType::Named(_) => true,
            ModuleType::Alias(_) => false,
            ModuleType::Functor(functor) => {
                c.enter_functor(&functor);
                c.makes_types(&functor.result)
            }
            ModuleType::Signature(items) => {
                c.env.declare_items(&items);
                items.iter().any(|item| match &item.kind {
                    Declaration::Type(decl) => decl.manifest.is_none() || decl.private && decl.is_abstract(),
                    Declaration::Module(decl) => c.makes_types(&decl.ty),
                    Declaration::ModuleType(_) | Declaration::Extension(_) => true,
                    _ => false,
                })
            }
        })
    }

    /// Keeps the weak variables of a module from becoming types that are declared inside it or after it.
    pub(super) fn lower_weak_variables(&mut self, level: Level, ty: &ModuleType) {
        fn value_types(ty: &ModuleType, types: &mut Vec<TypeId>) {
            match ty {
                ModuleType::Functor(functor) => value_types(&functor.result, types),
                ModuleType::Signature(items) => items.iter().for_each(|item| match &item.kind {
                    Declaration::Value(value) => types.push(value.ty),
                    Declaration::Module(decl) => value_types(&decl.ty, types),
                    _ => {}
                }),
                ModuleType::Named(_) | ModuleType::Alias(_) => {}
            }
        }
        let mut types = Vec::new();
        value_types(ty, &mut types);
        for variable in crate::env::variables_of(&self.types, &types) {
            if (level + 1..GENERIC).contains(&self.types.level(variable)) {
                self.types.set_level(variable, level);
            }
        }
    }
}
