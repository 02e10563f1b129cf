//! First-class modules: between package types and module types.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol, ast};

use super::Site;
use crate::checker::{Checked, Checker};
use crate::env::Space;
use crate::path::{Ident, Path};
use crate::signature::{Declaration, ModuleDecl, ModuleType, TypeDecl};
use crate::subst::{Subst, TypeMap};
use crate::tree::{ModuleExpr, ModuleKind};
use crate::types::{Args, Copies, Type, TypeId};

type Constraint = (Vec<Symbol>, TypeId);

fn dotted(names: &[Symbol]) -> String {
    names.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(".")
}

impl Checker {
    /// The module type of a package, with its constraints applied.
    pub(crate) fn package_module_type(
        &mut self,
        path: &Path,
        constraints: &[Constraint],
        span: Span,
    ) -> Checked<ModuleType> {
        let mut ty = ModuleType::Named(path.clone());
        for (names, given) in constraints {
            let given = Subst::default().copier(&mut self.types).ty(*given);
            ty = self.scoped(|c| c.define_type(&ty, names, given, span))?;
        }
        Ok(ty)
    }

    fn define_type(
        &mut self,
        ty: &ModuleType,
        names: &[Symbol],
        given: TypeId,
        span: Span,
    ) -> Checked<ModuleType> {
        let items = self.signature_of(ty, span)?;
        let mut items = Subst::default().signature(&mut self.types, &items, None);
        self.env.declare_items(&items);
        let (name, space) = (names[0], if names.len() > 1 { Space::Module } else { Space::Type });
        let found = Rc::make_mut(&mut items)
            .iter_mut()
            .rfind(|item| item.ident.name == name && Space::of(&item.kind) == space);
        let refuse = |message| Err(Diagnostic::error(span, message));
        let own = found.as_ref().map_or_else(|| Ident::new(name), |item| item.ident);
        match found.map(|item| &mut item.kind) {
            Some(Declaration::Module(decl)) => {
                decl.ty = self.define_type(&decl.ty, &names[1..], given, span)?
            }
            Some(Declaration::Type(decl)) if !decl.params.is_empty() => {
                return refuse(format!(
                    "the type `{name}` has parameters, so a package type cannot constrain it"
                ));
            }
            Some(Declaration::Type(decl)) if decl.manifest.is_some() => {
                return refuse(format!(
                    "the type `{name}` is not abstract, so a package type cannot constrain it"
                ));
            }
            Some(Declaration::Type(decl)) => {
                let mut new = TypeDecl { manifest: Some(given), ..(**decl).clone() };
                new.immediate = self.is_immediate(&new);
                if !self.types.is_var(given) {
                    if decl.immediate && !new.immediate {
                        return refuse(format!("the type `{name}` must be immediate"));
                    }
                    self.check_reexport(&own.into(), &new, span)?;
                }
                *decl = Rc::new(new);
            }
            _ => return refuse(format!("the signature has no {} named `{name}`", space.noun())),
        }
        Ok(ModuleType::Signature(items))
    }

    /// The declaration of a type inside a module type. It may mention a module that is not in scope.
    pub(crate) fn package_constraint_type(&mut self, path: &Path, names: &[Symbol]) -> Option<Rc<TypeDecl>> {
        self.scoped(|c| {
            let module = c.enter_anonymous(ModuleType::Named(path.clone()));
            c.find_type(&names.iter().fold(module.into(), |path: Path, &name| path.dot(name)))
        })
    }

    fn enter_anonymous(&mut self, ty: ModuleType) -> Ident {
        let ident = Ident::scoped(Symbol::intern("*package*"), self.level + 1);
        self.env.add_module(ident, ModuleDecl { ty, span: Span::NONE });
        ident
    }

    /// Checks `(module M)` against a package type, and gives the types that `M` has for its constraints.
    pub(crate) fn pack(
        &mut self,
        source: &ast::ModuleExpr,
        path: &Path,
        constraints: &[Constraint],
        span: Span,
    ) -> Checked<(ModuleExpr, ModuleType, Vec<Constraint>)> {
        let (module, mut actual) =
            self.with_type_variables(|c| c.deeper(|c| c.module_expr(source, &Site::default())))?;
        self.lower_weak_variables(self.level, &actual);
        let (expected, found) = self.scoped(|c| -> Checked<_> {
            let (owner, hidden) = match (&source.kind, &module.kind) {
                (ast::ModuleExprKind::Ident(_), ModuleKind::Path(path)) => (path.clone(), Vec::new()),
                _ => {
                    let ident = c.enter_anonymous(actual.clone());
                    (ident.into(), vec![ident])
                }
            };
            if !hidden.is_empty() && !constraints.is_empty() {
                actual = c.strengthen(&actual, &owner, true);
            }
            let mut found = Vec::new();
            for (names, _) in constraints {
                let path = names.iter().fold(owner.clone(), |path, &name| path.dot(name));
                if c.find_type(&path).is_some_and(|decl| decl.params.is_empty()) {
                    let ty = c.generic(Type::Constr(path, Args::new()));
                    let ty = c.nondep_type(&hidden, ty, false, &mut Copies::default()).map_err(|_| {
                        let message =
                            format!("the type `{}` of this module cannot be named outside it", dotted(names));
                        Diagnostic::error(span, message)
                    })?;
                    found.push((names.clone(), ty));
                }
            }
            let expected = c.package_module_type(path, &found, span)?;
            let verdict = c.include_module(&actual, &expected);
            verdict
                .map_err(|why| why.into_error(source.span, "this module does not match its package type"))?;
            Ok((expected, found))
        })?;
        let found = found.into_iter().map(|(names, ty)| (names, self.instance(ty))).collect();
        Ok((module, self.expand_module_type(&expected), found))
    }

    pub(super) fn unpack(
        &mut self,
        source: &ast::Expr,
        site: &Site,
        span: Span,
    ) -> Checked<(ModuleKind, ModuleType)> {
        let expr = self.unpacked_expression(source)?;
        let head = self.expand_head(expr.ty);
        let unknown = || Diagnostic::error(span, "the type of this first-class module is not known here");
        let package = match self.types.get(head).clone() {
            Type::Package(package) if self.free_variables(&[head]).is_empty() => package,
            Type::Package(_) | Type::Var(_) => return Err(unknown().with_help("annotate it: `(val m : S)`")),
            _ => {
                let message =
                    format!("this has type `{}`, which is not a first-class module", self.show_type(head));
                return Err(Diagnostic::error(source.span, message));
            }
        };
        let ty = self.package_module_type(&package.path, &package.constraints, span)?;
        self.check_generative(&ty, site, span)?;
        Ok((ModuleKind::Unpack(Box::new(expr), self.expand_module_type(&ty)), ty))
    }

    pub(crate) fn note_coerced_package(&mut self, path: &Path) {
        if let Ok(ty) = self.package_module_type(path, &[], Span::NONE) {
            let members = self.runtime_items(&ty);
            self.coerced_members.extend(members.into_iter().map(|(_, name)| name));
        }
    }

    /// Whether one package type may be coerced to another, which changes nothing at run time.
    pub(crate) fn package_subtype(
        &mut self,
        from: &Path,
        ours: &[Constraint],
        to: &Path,
        theirs: &[Constraint],
    ) -> bool {
        let mut module_type = |path, constraints: &[Constraint]| {
            let closed: Vec<_> = constraints
                .iter()
                .filter(|(_, ty)| self.free_variables(&[*ty]).is_empty())
                .cloned()
                .collect();
            self.package_module_type(path, &closed, Span::NONE)
        };
        match (module_type(from, ours), module_type(to, theirs)) {
            (Ok(from), Ok(to)) => {
                self.include_module(&from, &to).is_ok()
                    && self.runtime_items(&from) == self.runtime_items(&to)
            }
            _ => false,
        }
    }
}
