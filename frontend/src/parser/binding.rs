//! `let` bindings, binding operators, and the parameters and bodies of functions.

use super::expr::{expr, variable};
use super::pattern::{pattern, variable_pattern};
use super::{Parser, Result};
use crate::Span;
use crate::ast::{
    ArgLabel, Attributes, BindingOperator, Expr, ExprKind, Function, FunctionBody, Located, Name, Param,
    ParamKind, Pattern, PatternKind, TypeConstraint, ValueBinding, ValueConstraint,
};
use crate::lexer::Tok;

/// A value parameter of a function or a class.
pub(super) struct Parameter {
    pub label: ArgLabel,
    pub default: Option<Box<Expr>>,
    pub pattern: Box<Pattern>,
}

type Definition = (Pattern, Option<Box<ValueConstraint>>, Expr);

impl TypeConstraint {
    pub(super) fn around(self, inner: Expr) -> ExprKind {
        match self {
            TypeConstraint::Type(ty) => ExprKind::Constraint(Box::new(inner), Box::new(ty)),
            TypeConstraint::Coerce { from, to } => {
                ExprKind::Coerce { expr: Box::new(inner), from: from.map(Box::new), to: Box::new(to) }
            }
        }
    }
}

/// `fun (type a b) -> body`
pub(super) fn with_new_types(names: impl DoubleEndedIterator<Item = Name>, body: Expr, span: Span) -> Expr {
    names.rfold(body, |body, name| expr(ExprKind::NewType(name, Box::new(body)), span))
}

impl Parser<'_> {
    /// What follows the `let` at `start`, up to any `in`: its extension, `rec` and bindings.
    pub(super) fn let_bindings(&mut self, start: Span) -> Result<(Option<Name>, bool, Vec<ValueBinding>)> {
        let decorations = self.decorations()?;
        let (recursive, may_pun) = (self.eat(Tok::Rec), decorations.extension.is_some());
        let mut bindings = vec![self.binding(start, decorations.attributes, may_pun)?];
        while self.is(Tok::And) {
            let start = self.bump();
            let attributes = self.attributes()?;
            bindings.push(self.binding(start, attributes, may_pun)?);
        }
        Ok((decorations.extension, recursive, bindings))
    }

    fn binding(&mut self, start: Span, attributes: Attributes, may_pun: bool) -> Result<ValueBinding> {
        let (pattern, constraint, expr) = self.definition(may_pun)?;
        let attributes = self.item_attributes(attributes)?;
        Ok(ValueBinding { pattern, constraint, expr, attributes, span: self.since(start) })
    }

    fn definition(&mut self, may_pun: bool) -> Result<Definition> {
        let first = self.at;
        if let Some(name) = self.optional_value_name() {
            match self.peek() {
                Tok::Colon | Tok::ColonGreater => {
                    let constraint = self.value_constraint()?;
                    return Ok((variable_pattern(name), Some(constraint), self.right_side()?));
                }
                Tok::Comma | Tok::ColonColon | Tok::Bar | Tok::As | Tok::LAttribute => self.at = first,
                _ if may_pun && !self.is(Tok::Equal) && !self.at_parameter() => {
                    return Ok((variable_pattern(name), None, variable(name)));
                }
                _ => return Ok((variable_pattern(name), None, self.parameters_and_right_side()?)),
            }
        }
        if self.is(Tok::Exception) {
            return Err(self.expected("a pattern"));
        }
        let pattern = self.pattern()?;
        let ty = self.after(Tok::Colon, Self::core_type)?;
        let constraint = ty.map(|ty| Box::new(ValueConstraint::Type { abstract_types: Vec::new(), ty }));
        Ok((pattern, constraint, self.right_side()?))
    }

    pub(super) fn right_side(&mut self) -> Result<Expr> {
        self.expect(Tok::Equal)?;
        self.sequence()
    }

    fn value_constraint(&mut self) -> Result<Box<ValueConstraint>> {
        let mut from = None;
        if self.eat(Tok::Colon) {
            let abstract_types = self.abstract_types()?;
            let ty = if abstract_types.is_empty() { self.poly_type()? } else { self.core_type()? };
            if !abstract_types.is_empty() || !self.is(Tok::ColonGreater) {
                return Ok(Box::new(ValueConstraint::Type { abstract_types, ty }));
            }
            from = Some(ty);
        }
        self.expect(Tok::ColonGreater)?;
        Ok(Box::new(ValueConstraint::Coerce { from, to: self.core_type()? }))
    }

    /// `type a b.`, or nothing.
    pub(super) fn abstract_types(&mut self) -> Result<Vec<Name>> {
        let Some(names) = self.after(Tok::Type, Self::type_names)? else { return Ok(Vec::new()) };
        self.expect(Tok::Dot)?;
        Ok(names)
    }

    /// `: t`, `: t :> u`, `:> u`, or nothing.
    pub(super) fn type_constraint(&mut self) -> Result<Option<TypeConstraint>> {
        let from = self.after(Tok::Colon, Self::core_type)?;
        Ok(match self.after(Tok::ColonGreater, Self::core_type)? {
            Some(to) => Some(TypeConstraint::Coerce { from, to }),
            None => from.map(TypeConstraint::Type),
        })
    }

    /// `x y : t = body`, or just `= body`.
    pub(super) fn parameters_and_right_side(&mut self) -> Result<Expr> {
        if !self.at_parameter() {
            return self.right_side();
        }
        let start = self.here();
        let params = self.params()?;
        let constraint = self.type_constraint()?;
        self.expect(Tok::Equal)?;
        let kind = self.function_body(params, constraint, start)?;
        Ok(self.finish(kind, start))
    }

    /// What follows `fun`.
    pub(super) fn fun(&mut self, start: Span) -> Result<ExprKind> {
        if !self.at_parameter() {
            return Err(self.expected("a parameter"));
        }
        let params = self.params()?;
        let constraint = self.after(Tok::Colon, Self::atomic_type)?.map(TypeConstraint::Type);
        self.expect(Tok::Arrow)?;
        self.function_body(params, constraint, start)
    }

    fn function_body(
        &mut self,
        params: Vec<Param>,
        constraint: Option<TypeConstraint>,
        start: Span,
    ) -> Result<ExprKind> {
        if self.is(Tok::Function) && self.peek_at(1) != Tok::Percent {
            let keyword = self.bump();
            let attributes = self.attributes()?;
            let body = FunctionBody::Cases { cases: self.cases()?, span: self.since(keyword), attributes };
            return Ok(ExprKind::Function(Box::new(Function { params, constraint, body })));
        }
        let mut body = self.sequence()?;
        if params.iter().any(|param| matches!(param.kind, ParamKind::Value { .. })) {
            return Ok(ExprKind::Function(Box::new(Function {
                params,
                constraint,
                body: FunctionBody::Expr(body),
            })));
        }
        if let Some(constraint) = constraint {
            let span = body.span;
            body = expr(constraint.around(body), span);
        }
        let names = params.into_iter().filter_map(|param| match param.kind {
            ParamKind::NewType(name) => Some(name),
            ParamKind::Value { .. } => None,
        });
        Ok(with_new_types(names, body, self.since(start)).kind)
    }

    pub(super) fn at_parameter(&self) -> bool {
        self.at_simple_pattern()
            || matches!(self.peek(), Tok::Label(_) | Tok::OptionalLabel(_) | Tok::Tilde | Tok::Question)
    }

    fn params(&mut self) -> Result<Vec<Param>> {
        let mut params = Vec::with_capacity(2);
        while self.at_parameter() {
            let start = self.here();
            self.deepen()?;
            if self.is(Tok::LParen) && self.peek_at(1) == Tok::Type {
                self.at += 2;
                let names = self.type_names()?;
                self.close(Tok::RParen, start)?;
                for name in names {
                    self.deepen()?;
                    params.push(Param { kind: ParamKind::NewType(name), span: self.since(start) });
                }
            } else {
                let Parameter { label, default, pattern } = self.parameter()?;
                params.push(Param {
                    kind: ParamKind::Value { label, default, pattern },
                    span: self.since(start),
                });
            }
        }
        Ok(params)
    }

    pub(super) fn parameter(&mut self) -> Result<Parameter> {
        let token = self.peek();
        let plain = |label, pattern| Parameter { label, default: None, pattern: Box::new(pattern) };
        if !matches!(token, Tok::Label(_) | Tok::OptionalLabel(_) | Tok::Tilde | Tok::Question) {
            return Ok(plain(ArgLabel::None, self.simple_pattern()?));
        }
        self.bump();
        if let Tok::Label(name) = token {
            return Ok(plain(ArgLabel::Labelled(name), self.simple_pattern()?));
        }
        let opener = self.here();
        let enclosed = self.eat(Tok::LParen);
        let (label, mut pattern) = match token {
            Tok::OptionalLabel(name) if enclosed => (ArgLabel::Optional(name), self.pattern()?),
            Tok::OptionalLabel(name) if self.is(Tok::Underscore) => {
                (ArgLabel::Optional(name), pattern(PatternKind::Any, self.bump()))
            }
            Tok::OptionalLabel(name) => (ArgLabel::Optional(name), variable_pattern(self.lower("a name")?)),
            _ => {
                let name = self.lower("a label")?;
                let label = if token == Tok::Tilde { ArgLabel::Labelled } else { ArgLabel::Optional };
                (label(name.value), variable_pattern(name))
            }
        };
        if !enclosed {
            return Ok(plain(label, pattern));
        }
        pattern = self.with_pattern_constraint(pattern)?;
        let default = if token == Tok::Tilde { None } else { self.after(Tok::Equal, Self::boxed_sequence)? };
        self.close(Tok::RParen, opener)?;
        Ok(Parameter { label, default, pattern: Box::new(pattern) })
    }

    /// `let* p = e and* q = f in body`
    pub(super) fn let_operator(&mut self) -> Result<Expr> {
        let start = self.here();
        let mut bindings = Vec::new();
        while let (Tok::LetOperator(value), true) | (Tok::AndOperator(value), false) =
            (self.peek(), bindings.is_empty())
        {
            let operator = Located { value, span: self.bump() };
            self.deepen()?;
            let (mut bound, constraint, expr) = self.definition(true)?;
            match constraint.map(|constraint| *constraint) {
                Some(ValueConstraint::Type { abstract_types, ty }) if abstract_types.is_empty() => {
                    let span = bound.span.to(ty.span);
                    bound = pattern(PatternKind::Constraint(Box::new(bound), Box::new(ty)), span);
                }
                Some(_) => {
                    let message = "syntax error: a binding operator takes only a plain type annotation";
                    return Err(crate::Diagnostic::error(bound.span, message));
                }
                None => {}
            }
            bindings.push(BindingOperator {
                operator,
                pattern: bound,
                expr,
                span: self.since(operator.span),
            });
        }
        let body = self.let_body(start)?;
        Ok(self.finish(ExprKind::LetOperator { bindings, body }, start))
    }
}
