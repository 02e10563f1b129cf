//! Annotations on expressions: constraints, coercions, locally abstract types and polytypes.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, ast};

use super::{Policy, Subject};
use crate::checker::{Checked, Checker};
use crate::path::{Ident, Path};
use crate::tree::{Expr, ExprKind};
use crate::types::{Copies, Renaming, Replacement, Type, TypeId};

/// Puts types in place of abstract ones.
struct Abstracted<'a>(&'a [Ident], &'a [TypeId]);

impl Renaming for Abstracted<'_> {
    fn type_path(&self, path: &Path) -> Option<Replacement> {
        let index = self.0.iter().position(|&ident| Some(ident) == path.as_ident())?;
        Some(Replacement::Function(Vec::new(), self.1[index]))
    }

    fn module_type_path(&self, _: &Path) -> Option<Path> {
        None
    }
}

impl Checker {
    pub(super) fn replace_abstract_types(&mut self, ty: TypeId, idents: &[Ident], by: &[TypeId]) -> TypeId {
        self.types.rename(ty, &Abstracted(idents, by), &mut Copies::default())
    }

    /// `(type name)`: runs `body`, and gives its type with a variable in place of the name.
    pub(super) fn with_abstract_type<T>(
        &mut self,
        name: &ast::Name,
        body: impl FnOnce(&mut Checker) -> Checked<(TypeId, T)>,
    ) -> Checked<(TypeId, T)> {
        let printable = !name.value.as_str().starts_with('_');
        let var = self.new_type(Type::Var(Some(name.value).filter(|_| printable)));
        let ident = Ident::scoped(name.value, self.level + 1);
        self.newtypes.insert(ident, var);
        let (ty, result) = self.scoped(|c| {
            c.env.add_type(ident, Rc::new(Self::local_type_decl(name.span)));
            c.deeper(body)
        })?;
        let ty = self.replace_abstract_types(ty, &[ident], &[var]);
        let ty = self.instance(ty);
        for var in self.free_variables(&[ty]) {
            self.lower_to(self.level, var)
                .map_err(|why| self.describe_mismatch(name.span, Subject::Expression, &why))?;
        }
        Ok((ty, result))
    }

    /// `fun (type names) -> (expr : ty)`
    pub(crate) fn abstracted(
        &mut self,
        names: &[ast::Name],
        expr: &ast::Expr,
        ty: &ast::Type,
    ) -> Checked<Expr> {
        let (ty, typed) = if let [name, rest @ ..] = names {
            self.with_abstract_type(name, |c| c.abstracted(rest, expr, ty).map(|typed| (typed.ty, typed)))?
        } else {
            let annotation = self.annotation(ty)?;
            (self.instance(annotation), self.argument(expr, annotation))
        };
        Ok(Expr { ty, ..typed })
    }

    /// Reports a value whose `rigid` variables did not all stay general.
    pub(super) fn check_generality(&mut self, expr: &Expr, rigid: &[TypeId], declared: TypeId, noun: &str) {
        if !self.are_general(rigid) || rigid.iter().any(|&var| self.occurs_in(var, declared)) {
            let shown = self.show_types(&[expr.ty, declared]);
            let message =
                format!("this {noun} has type `{}`, which is less general than `{}`", shown[0], shown[1]);
            let error = self.with_origin(Diagnostic::error(expr.span, message), declared);
            self.report(error);
        }
    }

    pub(super) fn coerce_expression(
        &mut self,
        expr: &ast::Expr,
        from: Option<&ast::Type>,
        to: &ast::Type,
        span: Span,
    ) -> Checked<Expr> {
        let inner = |c: &mut Checker, source| match source {
            Some(source) => c.argument(expr, source),
            None => c.infer(expr),
        };
        self.coerce(inner, from, to, span)
    }

    /// `inner` is given the source type, if one is written.
    pub(super) fn coerce(
        &mut self,
        inner: impl FnOnce(&mut Checker, Option<TypeId>) -> Expr,
        from: Option<&ast::Type>,
        to: &ast::Type,
        span: Span,
    ) -> Checked<Expr> {
        let (inner, ty) = match from {
            Some(from) => {
                let (source, target) = (self.annotation(from)?, self.annotation(to)?);
                let (below, ty) = (self.instance(source), self.instance(target));
                let obligations = self.subtype(below, ty);
                self.discharge(obligations)
                    .map_err(|mismatch| self.not_a_subtype(below, ty, span, &mismatch))?;
                let inner = inner(self, Some(source));
                (self.conform(inner, source, Subject::Expression), ty)
            }
            None => {
                let target = self.type_expression(to, Policy::Open)?;
                let inner = self.deeper(|c| inner(c, None));
                self.coerce_from_inferred(&inner, target, span)?;
                (inner, target)
            }
        };
        Ok(Expr { kind: ExprKind::Coerce(Box::new(inner)), ty, span })
    }

    fn coerce_from_inferred(&mut self, inner: &Expr, target: TypeId, span: Span) -> Checked<()> {
        let escape = self.lower_to(self.level, inner.ty);
        escape.map_err(|mismatch| self.describe_mismatch(inner.span, Subject::Expression, &mismatch))?;
        if self.defer_self_coercion(inner, target, span) {
            return Ok(());
        }
        if self.significant_variables(inner.ty).is_empty() && self.significant_variables(target).is_empty() {
            let obligations = self.subtype(inner.ty, target);
            return self
                .discharge(obligations)
                .map_err(|mismatch| self.not_a_subtype(inner.ty, target, span, &mismatch));
        }
        let source = self.enlarge(target);
        self.unify(inner.ty, source).map_err(|mismatch| {
            let error = self.not_a_subtype(inner.ty, target, span, &mismatch);
            error.with_help("if it is one, give the source type too: `(e : source :> target)`")
        })
    }

    fn not_a_subtype(
        &mut self,
        from: TypeId,
        to: TypeId,
        span: Span,
        mismatch: &crate::unify::Mismatch,
    ) -> Diagnostic {
        let shown = self.show_types(&[from, to]);
        self.mismatch_error(span, format!("`{}` is not a subtype of `{}`", shown[0], shown[1]), mismatch)
    }
}
