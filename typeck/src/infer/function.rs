//! Functions and their parameters.

use mlcc_frontend::ast::{self, ParamKind, TypeConstraint};
use mlcc_frontend::{Diagnostic, Span};

use super::apply::is_optional;
use super::cases::{Arm, Matching};
use super::{Binder, Place, Subject};
use crate::checker::{Checked, Checker};
use crate::exhaustive::MatchKind;
use crate::predef::Predef;
use crate::tree::{Expr, ExprKind, Function, FunctionBody, Param};
use crate::types::{Cause, Flag, Label, Type, TypeId};

/// What remains of a function after some parameters.
struct Rest {
    /// Last first.
    params: Vec<Param>,
    body: FunctionBody,
    ty: TypeId,
}

/// The function being checked, for messages.
#[derive(Clone, Copy)]
struct Whole<'a> {
    syntax: &'a ast::Function,
    span: Span,
    expected: TypeId,
}

impl Checker {
    pub(super) fn function(
        &mut self,
        syntax: &ast::Function,
        expr: &ast::Expr,
        expected: TypeId,
    ) -> Checked<Expr> {
        let span = expr.span;
        if !matches!(self.peek(|c| c.head(expected)), Type::Arrow(..) | Type::Var(_)) {
            return self.misfit(expr, expected);
        }
        let Rest { mut params, body, ty } =
            self.parameters(&syntax.params, Whole { syntax, span, expected }, expected)?;
        params.reverse();
        let arity = params.len() + usize::from(matches!(body, FunctionBody::Cases { .. }));
        if arity > 1 {
            self.require_arity(ty, syntax, span)?;
        }
        Ok(Expr { kind: ExprKind::Function(Box::new(Function { params, body })), ty, span })
    }

    /// An equation from one parameter may not be what makes the function take the next.
    fn require_arity(&mut self, mut ty: TypeId, syntax: &ast::Function, span: Span) -> Checked<()> {
        let values =
            syntax.params.iter().filter(|param| matches!(param.kind, ParamKind::Value { .. })).count();
        for _ in 0..values + usize::from(matches!(syntax.body, ast::FunctionBody::Cases { .. })) {
            if self.types.is_var(ty) {
                let result = self.new_var();
                let arrow = self.approximate_arrow(Label::None, result);
                self.unify(ty, arrow)
                    .map_err(|mismatch| self.describe_mismatch(span, Subject::Expression, &mismatch))?;
            }
            let Type::Arrow(_, _, result, _) = self.head(ty) else {
                return Err(Diagnostic::error(span, "this function has more parameters than its type shows")
                    .with_help("move the parameters after the GADT pattern into an inner `fun`"));
            };
            ty = result;
        }
        Ok(())
    }

    /// The parameter and result of the expected type.
    fn split_arrow(
        &mut self,
        label: Label,
        whole: Whole,
        span: Span,
        expected: TypeId,
    ) -> Checked<[TypeId; 2]> {
        self.structural_under_equations(|c| {
            let expected = c.instance(expected);
            if let Type::Arrow(own, param, result, known) = c.head(expected)
                && own == label
            {
                c.types.merge_flags(known, Flag::YES);
                return Ok([param, result]);
            }
            let (param, result) = (c.parameter_type(label), c.new_var());
            let arrow = c.caused_by(whole.span, Cause::Expression, |c| {
                c.new_type(Type::Arrow(label, param, result, Flag::YES))
            });
            match c.unify(arrow, expected) {
                Ok(()) => Ok([param, result]),
                Err(_) => Err(c.unexpected_parameter(label, whole, span, expected)),
            }
        })
    }

    fn unexpected_parameter(
        &mut self,
        label: Label,
        whole: Whole,
        span: Span,
        expected: TypeId,
    ) -> Diagnostic {
        let describe = |label| match label {
            Label::None => "has no label".to_string(),
            Label::Labelled(name) => format!("is labelled `~{name}`"),
            Label::Optional(name) => format!("is labelled `?{name}`"),
        };
        let message = match self.head(expected) {
            Type::Arrow(wanted, ..) => {
                format!("this parameter {}, but the expected one {}", describe(label), describe(wanted))
            }
            _ => "this function has too many parameters".to_string(),
        };
        let note = format!("the function should have type `{}`", self.show_type(whole.expected));
        self.with_origin(Diagnostic::error(span, message).with_note(note), whole.expected)
    }

    fn parameters(&mut self, params: &[ast::Param], whole: Whole, expected: TypeId) -> Checked<Rest> {
        let [first, later @ ..] = params else { return self.function_body(whole, expected) };
        let (label, default, pattern) = match &first.kind {
            ParamKind::Value { label, default, pattern } => (*label, default.as_deref(), &**pattern),
            ParamKind::NewType(name) => {
                let (ty, rest) = self.with_abstract_type(name, |c| {
                    let unknown = c.new_var();
                    c.parameters(later, whole, unknown).map(|rest| (rest.ty, rest))
                })?;
                self.conform(
                    Expr { kind: ExprKind::Error, ty, span: whole.span },
                    expected,
                    Subject::Expression,
                );
                return Ok(Rest { ty, ..rest });
            }
        };
        let [param, result] = self.split_arrow(label, whole, first.span, expected)?;
        let (scrutinee, default) = self.default_value(default, pattern, param);
        let (pattern, rest) = if let ast::PatternKind::Var(_) | ast::PatternKind::Any = pattern.kind {
            self.scoped(|c| {
                let mut binder = Binder::new(Place::Case, c.level);
                let typed = c.whole_pattern(pattern, scrutinee, &mut binder);
                binder.variables.iter_mut().for_each(|variable| variable.ty = scrutinee);
                c.enter_binder(&binder);
                c.watch_variables(&binder, false);
                c.note_parameter(&binder);
                (typed, c.parameters(later, whole, result))
            })
        } else {
            let matching = Matching { kind: MatchKind::Function, span: pattern.span, scrutinee, result };
            let arm = Arm { pattern, guard: None, body: None };
            self.arms(&[arm], matching, |c, _, result| c.parameters(later, whole, result)).swap_remove(0)
        };
        let mut rest = rest?;
        if is_optional(label)
            && matches!(self.parameter_labels(result), (labels, true) if !labels.contains(&Label::None))
        {
            let warning =
                Diagnostic::warning(16, first.span, "this optional parameter can never be left out");
            self.warn(warning.with_help("add a `()` parameter after it"));
        }
        let (param, result) = (self.instance(param), self.instance(result));
        rest.params.push(Param { ty: param, pattern, default });
        rest.ty = self.caused_by(whole.span, Cause::Expression, |c| {
            c.new_type(Type::Arrow(label, param, result, Flag::YES))
        });
        Ok(rest)
    }

    /// The type that a parameter's pattern matches, and its default.
    pub(crate) fn default_value(
        &mut self,
        default: Option<&ast::Expr>,
        pattern: &ast::Pattern,
        param: TypeId,
    ) -> (TypeId, Option<Expr>) {
        let Some(default) = default else { return (param, None) };
        let contents = self.as_predef(param, Predef::Option).map_or(param, |args| args[0]);
        if let ast::PatternKind::Constraint(_, annotation) = &pattern.kind {
            // The pattern will report an error in its annotation.
            self.pattern_annotation(annotation, pattern.span, contents).ok();
            return (contents, Some(self.argument(default, contents)));
        }
        (contents, Some(self.expect(default, contents)))
    }

    fn function_body(&mut self, whole: Whole, expected: TypeId) -> Checked<Rest> {
        let (cases, span, attributes) = match &whole.syntax.body {
            ast::FunctionBody::Cases { cases, span, attributes } => (cases, *span, attributes),
            ast::FunctionBody::Expr(body) => {
                let body = match &whole.syntax.constraint {
                    None => self.expect(body, expected),
                    Some(constraint) => {
                        let checked = match constraint {
                            TypeConstraint::Type(ty) => self.abstracted(&[], body, ty),
                            TypeConstraint::Coerce { from, to } => {
                                self.coerce_expression(body, from.as_ref(), to, body.span)
                            }
                        };
                        let typed = self.recover(checked, body.span);
                        self.conform(typed, expected, Subject::Expression)
                    }
                };
                return Ok(Rest { params: Vec::new(), ty: body.ty, body: FunctionBody::Expr(body) });
            }
        };
        let function =
            |c: &mut Checker, ty| c.with_attributes(attributes, |c| c.function_cases(cases, span, whole, ty));
        let rest = match &whole.syntax.constraint {
            None => return function(self, expected),
            Some(TypeConstraint::Type(ty)) => {
                let annotation = self.annotation(ty)?;
                Rest { ty: self.instance(annotation), ..function(self, annotation)? }
            }
            Some(TypeConstraint::Coerce { from, to }) => {
                let inner = |c: &mut Checker, _| {
                    let unknown = c.new_var();
                    let checked = function(c, unknown).map(|Rest { params, body, ty }| Expr {
                        kind: ExprKind::Function(Box::new(Function { params, body })),
                        ty,
                        span,
                    });
                    c.recover(checked, span)
                };
                let body = self.coerce(inner, from.as_ref(), to, span)?;
                Rest { params: Vec::new(), ty: body.ty, body: FunctionBody::Expr(body) }
            }
        };
        self.conform(Expr { kind: ExprKind::Error, ty: rest.ty, span }, expected, Subject::Expression);
        Ok(rest)
    }

    fn function_cases(
        &mut self,
        cases: &[ast::Case],
        span: Span,
        whole: Whole,
        expected: TypeId,
    ) -> Checked<Rest> {
        let [scrutinee, result] = self.split_arrow(Label::None, whole, span, expected)?;
        let arms: Vec<Arm> = cases.iter().map(Arm::from).collect();
        let matching = Matching { kind: MatchKind::Function, span, scrutinee, result };
        let cases = self.in_match(cases, |c| c.cases(&arms, matching));
        let (param, result) = (self.instance(scrutinee), self.instance(result));
        let ty = self.caused_by(span, Cause::Expression, |c| c.arrow(param, result));
        Ok(Rest { params: Vec::new(), body: FunctionBody::Cases { param, result, cases, span }, ty })
    }
}
