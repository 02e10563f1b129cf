//! The shape of a recursive definition's type, read from its syntax, so that uses that come before
//! the end of the definition know its labels and annotations.

use mlcc_frontend::ast::{self, ExprKind, FunctionBody, ParamKind, TypeConstraint, TypeKind};

use crate::checker::Checker;
use crate::predef::Predef;
use crate::types::{Flag, Label, Type, TypeId};

impl Checker {
    pub(crate) fn approximate(&mut self, expr: &ast::Expr) -> TypeId {
        match &expr.kind {
            ExprKind::Let { body, .. } | ExprKind::Try(body, _) | ExprKind::If(_, body, _) => {
                self.approximate(body)
            }
            ExprKind::Match(_, cases) => self.approximate(&cases[0].body),
            ExprKind::Sequence(items) => self.approximate(&items[items.len() - 1]),
            ExprKind::Function(function) => self.approximate_function(&function.params, function),
            ExprKind::Tuple(items) => {
                let items = items.iter().map(|item| self.approximate(item)).collect();
                self.new_type(Type::Tuple(items))
            }
            ExprKind::Constraint(inner, ty) => {
                let inner = self.approximate(inner);
                self.approximate_constraint(inner, ty)
            }
            ExprKind::Coerce { to, .. } => self.approximate_type(to),
            _ => self.new_var(),
        }
    }

    fn approximate_constraint(&mut self, inner: TypeId, ty: &ast::Type) -> TypeId {
        let ty = self.approximate_type(ty);
        // Checking the expression will report a mismatch.
        self.unify(inner, ty).ok();
        ty
    }

    pub(crate) fn approximate_arrow(&mut self, label: Label, result: TypeId) -> TypeId {
        let param = self.parameter_type(label);
        self.new_type(Type::Arrow(label, param, result, Flag::YES))
    }

    /// The most general type of a parameter with this label.
    pub(crate) fn parameter_type(&mut self, label: Label) -> TypeId {
        let var = self.new_var();
        if matches!(label, Label::Optional(_)) { self.predef_type(Predef::Option, &[var]) } else { var }
    }

    fn approximate_function(&mut self, params: &[ast::Param], function: &ast::Function) -> TypeId {
        if let [first, rest @ ..] = params {
            let ParamKind::Value { label, default, pattern } = &first.kind else { return self.new_var() };
            let param = match &pattern.kind {
                ast::PatternKind::Constraint(_, ty) => {
                    let (written, general) = (self.approximate_type(ty), self.parameter_type(*label));
                    let written = if default.is_some() {
                        self.predef_type(Predef::Option, &[written])
                    } else {
                        written
                    };
                    // Checking the pattern will report a mismatch.
                    self.unify(general, written).ok();
                    general
                }
                _ => self.parameter_type(*label),
            };
            let result = self.approximate_function(rest, function);
            return self.new_type(Type::Arrow(*label, param, result, Flag::YES));
        }
        let body = match &function.body {
            FunctionBody::Expr(body) => self.approximate(body),
            FunctionBody::Cases { cases, .. } => {
                let result = self.approximate(&cases[0].body);
                self.approximate_arrow(Label::None, result)
            }
        };
        match &function.constraint {
            None => body,
            Some(TypeConstraint::Type(ty)) => self.approximate_constraint(body, ty),
            Some(TypeConstraint::Coerce { to, .. }) => self.approximate_type(to),
        }
    }

    fn approximate_type(&mut self, ty: &ast::Type) -> TypeId {
        match &ty.kind {
            TypeKind::Arrow(label, _, result) => {
                let result = self.approximate_type(result);
                self.approximate_arrow(*label, result)
            }
            TypeKind::Tuple(items) => {
                let items = items.iter().map(|item| self.approximate_type(item)).collect();
                self.new_type(Type::Tuple(items))
            }
            TypeKind::Constr(name, args) => match self.lookup_type(&name.value, name.span) {
                Ok((path, decl)) if decl.params.len() == args.len() => {
                    let args = args.iter().map(|arg| self.approximate_type(arg)).collect();
                    self.new_type(Type::Constr(path, args))
                }
                _ => self.new_var(),
            },
            TypeKind::Poly(_, body) => self.approximate_type(body),
            _ => self.new_var(),
        }
    }
}
