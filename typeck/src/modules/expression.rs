//! Module expressions.

use std::rc::Rc;

use mlcc_frontend::ast::{self, ModuleExprKind as Kind};
use mlcc_frontend::{Diagnostic, Span};

use super::Site;
use crate::checker::{Checked, Checker};
use crate::infer::unsupported_extension;
use crate::path::{Ident, Path};
use crate::signature::{Functor, FunctorParam, ModuleDecl, ModuleType};
use crate::subst::Subst;
use crate::tree::{ItemKind, ModuleExpr, ModuleKind};

type Typed = (ModuleExpr, ModuleType);

/// What the context lets a module expression keep of the identity of a module that it names.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Identity {
    /// The module itself: it is an alias.
    Alias,
    /// Its types.
    Types,
    Nothing,
}

/// The path of a module expression that has one.
pub(super) fn path_of(module: &ModuleExpr) -> Option<Path> {
    match &module.kind {
        ModuleKind::Path(path) => Some(path.clone()),
        ModuleKind::Apply(functor, Some(argument)) => Some(path_of(functor)?.apply(&path_of(argument)?)),
        _ => None,
    }
}

impl Checker {
    pub(super) fn module_expr(&mut self, source: &ast::ModuleExpr, site: &Site) -> Checked<Typed> {
        self.module_with(source, site, Identity::Types)
    }

    /// The right side of `module M = ...`, which may be an alias.
    pub(super) fn bound_module(&mut self, source: &ast::ModuleExpr, site: &Site) -> Checked<Typed> {
        self.module_with(source, site, Identity::Alias)
    }

    fn module_with(&mut self, source: &ast::ModuleExpr, site: &Site, identity: Identity) -> Checked<Typed> {
        let span = source.span;
        let (kind, ty) =
            match &source.kind {
                Kind::Ident(name) => self.named_module(name, identity)?,
                Kind::Structure(items) => {
                    let (structure, signature) = self.structure(items, site, span)?;
                    (ModuleKind::Structure(structure), ModuleType::Signature(signature))
                }
                Kind::Functor(param, body) => self.scoped(|c| -> Checked<_> {
                    let param = c.functor_parameter(param)?;
                    let ident = param.as_ref().and_then(|param| param.ident);
                    let (body, result) = c.module_expr(body, &site.functor_body(param.as_ref()))?;
                    Ok((
                        ModuleKind::Functor(ident, Box::new(body)),
                        ModuleType::Functor(Rc::new(Functor { param, result })),
                    ))
                })?,
                Kind::Apply(functor, argument) => {
                    self.functor_application(functor, Some(argument), site, identity, span)?
                }
                Kind::ApplyUnit(functor) => self.functor_application(functor, None, site, identity, span)?,
                Kind::Constraint(module, expected) => {
                    let identity = if identity == Identity::Alias { identity } else { Identity::Types };
                    let (module, actual) = self.module_with(module, site, identity)?;
                    let expected = self.module_type(expected)?;
                    if let ModuleKind::Path(path) = &module.kind {
                        self.module_type_at(path, module.span)?;
                        self.units.note_path(path, true);
                    }
                    let verdict = self.include_module(&actual, &expected);
                    self.tolerate(verdict.map_err(|why| {
                        why.into_error(module.span, "this module does not match its signature")
                    }))?;
                    return Ok((module, expected));
                }
                Kind::Unpack(expr) => self.unpack(expr, site, span)?,
                Kind::Extension(extension) => return Err(unsupported_extension(extension)),
            };
        Ok((ModuleExpr { kind, span }, ty))
    }

    fn named_module(
        &mut self,
        name: &ast::LongName,
        identity: Identity,
    ) -> Checked<(ModuleKind, ModuleType)> {
        let path = self.aliased_module(name)?;
        if identity == Identity::Alias && self.is_aliasable(&path) {
            return Ok((ModuleKind::Path(path.clone()), ModuleType::Alias(path)));
        }
        let target = self.normalize_module_path(&path);
        let ty = self.module_type_at(&target, name.span)?;
        self.units.note_path(&target, true);
        let aliasable = self.is_aliasable(&target);
        let ty = match identity {
            Identity::Alias if aliasable => ModuleType::Alias(target),
            Identity::Nothing => ty,
            _ => self.strengthen(&ty, &target, aliasable),
        };
        Ok((ModuleKind::Path(path), ty))
    }

    fn functor_application(
        &mut self,
        functor: &ast::ModuleExpr,
        argument: Option<&ast::ModuleExpr>,
        site: &Site,
        identity: Identity,
        span: Span,
    ) -> Checked<(ModuleKind, ModuleType)> {
        let inner = site.anonymous();
        let argument = argument.map(|argument| self.module_expr(argument, &inner)).transpose()?;
        let path = argument.as_ref().and_then(|(argument, _)| path_of(argument));
        let identity =
            if identity != Identity::Nothing && path.is_some() { Identity::Types } else { Identity::Nothing };
        let (functor, ty) = self.module_with(functor, &inner, identity)?;
        let ModuleType::Functor(arrow) = self.scrape_alias(&ty) else {
            return Err(Diagnostic::error(
                functor.span,
                "this module is not a functor, so it cannot be applied",
            ));
        };
        let is_empty =
            |module: &ModuleExpr| matches!(&module.kind, ModuleKind::Structure(s) if s.items.is_empty());
        let (argument, result) = match (&arrow.param, argument) {
            (None, Some((argument, _))) if !is_empty(&argument) => {
                return Err(Diagnostic::error(
                    argument.span,
                    "this functor is generative, so its argument must be `()`",
                ));
            }
            (None, _) => {
                self.check_generative(&arrow.result, site, span)?;
                (None, Subst::default().module_type(&mut self.types, &arrow.result))
            }
            (Some(_), None) => return Err(Diagnostic::error(span, "this functor takes a module, not `()`")),
            (Some(param), Some((argument, actual))) => {
                let verdict = self.include_module(&actual, &param.ty);
                verdict.map_err(|why| {
                    why.into_error(argument.span, "this argument does not match the functor's parameter")
                })?;
                (Some(Box::new(argument)), self.functor_result(param, &arrow.result, path, actual, span)?)
            }
        };
        Ok((ModuleKind::Apply(Box::new(functor), argument), result))
    }

    fn functor_result(
        &mut self,
        param: &FunctorParam,
        result: &ModuleType,
        path: Option<Path>,
        actual: ModuleType,
        span: Span,
    ) -> Checked<ModuleType> {
        let Some(param) = param.ident else { return Ok(result.clone()) };
        let ident = Ident::scoped(param.name, self.level);
        let result =
            Subst::of(param, path.clone().unwrap_or(ident.into())).module_type(&mut self.types, result);
        self.scoped(|c| {
            if path.is_some() {
                return c.check_recursive_items(&result, span).map(|()| result);
            }
            c.env.add_parameter(ident, ModuleDecl { ty: actual, span });
            c.check_recursive_items(&result, span)?;
            c.erase(&[ident], &result).map_err(|_| {
                Diagnostic::error(
                    span,
                    "the type of this application depends on its argument, which has no name",
                )
                .with_help("bind the argument to a module name first")
            })
        })
    }

    /// An applicative functor must give the same types each time, so its body can make none.
    pub(super) fn check_generative(&mut self, ty: &ModuleType, site: &Site, span: Span) -> Checked<()> {
        if site.in_applicative_functor && self.makes_types(ty) {
            return Err(Diagnostic::error(
                span,
                "this makes new types, which an applicative functor cannot do",
            )
            .with_help("give the enclosing functor a last parameter `()`"));
        }
        Ok(())
    }

    pub(crate) fn module_is_nonexpansive(&mut self, module: &ModuleExpr) -> bool {
        match &module.kind {
            ModuleKind::Path(_) | ModuleKind::Functor(..) => true,
            ModuleKind::Apply(..) => false,
            ModuleKind::Unpack(expr, _) => self.is_nonexpansive(expr),
            ModuleKind::Structure(structure) => {
                structure.items.iter().all(|item| self.item_is_nonexpansive(item))
            }
        }
    }

    pub(crate) fn item_is_nonexpansive(&mut self, item: &crate::tree::Item) -> bool {
        match &item.kind {
            ItemKind::Eval(_) | ItemKind::External(_) | ItemKind::Types(_) => true,
            ItemKind::Let(bindings) => self.bindings_are_nonexpansive(bindings),
            ItemKind::Module(_, module) | ItemKind::Include { module, .. } => {
                self.module_is_nonexpansive(module)
            }
            ItemKind::RecModules(modules) => {
                modules.iter().all(|module| self.module_is_nonexpansive(&module.body))
            }
            ItemKind::Extensions(all) => {
                all.iter().all(|one| matches!(one.kind, crate::tree::ExtensionKind::Rebind(_)))
            }
            ItemKind::Classes(_) => false,
        }
    }
}
