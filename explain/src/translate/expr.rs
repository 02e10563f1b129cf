//! Translates expressions. Functions and applications are curried.

use mlcc_frontend::ast::{
    self, ArgLabel, ExprKind, FunctionBody, LongIdent, LongName, ParamKind, TypeConstraint,
};
use mlcc_frontend::{Diagnostic, Span};

use super::data::{constant, monomorphic, wrong_arity};
use super::pattern::distinct_names;
use super::{Translator, unsupported};
use crate::Result;
use crate::term::{Clause, Definition, Form, Pattern, Shape, Term, TermKind, show_name};
use crate::types::Type;

/// A form, its shape and the syntax of its parts.
type Parts<'e> = ((Form, Shape), Vec<&'e ast::Expr>);

impl Translator<'_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Result<Term> {
        let (span, known) = (expr.span, self.locals.len());
        let kind = match &expr.kind {
            ExprKind::Ident(name) => return self.variable(name, false),
            ExprKind::Function(function) => return self.function(function, &function.params, span),
            ExprKind::NewType(name, body) => return self.abstracting(&[*name], span, |this| this.expr(body)),
            ExprKind::Apply(function, arguments) => self.application(function, arguments)?,
            ExprKind::Let { recursive, bindings, body } => {
                TermKind::Let(self.definition(*recursive, bindings)?, vec![self.expr(body)?])
            }
            ExprKind::Match(subject, cases) => {
                let term = self.expr(subject)?;
                let (patterns, bodies) = self.cases(cases)?.into_iter().unzip();
                let clauses = vec![Clause { patterns, declared: None, term }];
                TermKind::Let(Definition { keyword: "match", variables: Vec::new(), clauses }, bodies)
            }
            ExprKind::Try(body, cases) => {
                let shape = self.shape(1, |t| {
                    (vec![t[0].clone(), Type::arrow(Type::constant("exn"), t[0].clone())], t[0].clone())
                });
                let parts = vec![self.expr(body)?, self.function_of_cases(cases, span)?];
                TermKind::Form(Form::Effect("TRY"), shape, parts)
            }
            _ => {
                let ((form, shape), parts) = self.form(expr)?;
                TermKind::Form(
                    form,
                    shape,
                    parts.into_iter().map(|part| self.expr(part)).collect::<Result<_>>()?,
                )
            }
        };
        self.locals.truncate(known);
        Ok(self.term(kind, span, &self.text(span)))
    }

    fn variable(&mut self, name: &LongName, applied: bool) -> Result<Term> {
        let kind = match name.value {
            LongIdent::Ident(plain) if self.locals.contains(&plain) => TermKind::Variable(plain),
            _ => self.library.value(name, applied).map(|(name, scheme)| TermKind::Global(name, scheme))?,
        };
        let text =
            if let LongIdent::Ident(plain) = name.value { show_name(plain) } else { name.value.to_string() };
        Ok(self.term(kind, name.span, &text))
    }

    fn application(&mut self, function: &ast::Expr, arguments: &[(ArgLabel, ast::Expr)]) -> Result<TermKind> {
        let mut term = match &function.kind {
            ExprKind::Ident(name) => self.variable(name, true)?,
            _ => self.expr(function)?,
        };
        for (label, argument) in arguments {
            if *label != ArgLabel::None {
                return Err(unsupported(argument.span, "labelled arguments"));
            }
            let (start, end) =
                (term.span.start.min(argument.span.start), term.span.end.max(argument.span.end));
            let argument = self.expr(argument)?;
            let text = format!("{} {}", term.text, argument.text);
            term = self.term(
                TermKind::Apply(Box::new(term), Box::new(argument)),
                Span { start, end, ..function.span },
                &text,
            );
        }
        Ok(term.kind)
    }

    fn function(&mut self, function: &ast::Function, params: &[ast::Param], span: Span) -> Result<Term> {
        let Some((param, rest)) = params.split_first() else {
            let body = match &function.body {
                FunctionBody::Expr(body) => self.expr(body)?,
                FunctionBody::Cases { cases, span, .. } => self.function_of_cases(cases, *span)?,
            };
            return match &function.constraint {
                None => Ok(body),
                Some(TypeConstraint::Type(ty)) => self.annotated(body, ty),
                Some(TypeConstraint::Coerce { to, .. }) => Err(unsupported(to.span, "coercions")),
            };
        };
        match &param.kind {
            ParamKind::NewType(name) => {
                self.abstracting(&[*name], span, |this| this.function(function, rest, span))
            }
            ParamKind::Value { label: ArgLabel::None, pattern, .. } => {
                let (pattern, body) = self.case(pattern, |this| this.function(function, rest, span))?;
                let text = format!("fun {} -> {}", pattern.text, body.text);
                Ok(self.term(TermKind::Function(vec![(pattern, body)]), span, &text))
            }
            ParamKind::Value { .. } => Err(unsupported(param.span, "labelled arguments")),
        }
    }

    fn function_of_cases(&mut self, cases: &[ast::Case], span: Span) -> Result<Term> {
        let text =
            format!("function {}", self.text(cases[0].pattern.span.to(cases[cases.len() - 1].body.span)));
        let cases = self.cases(cases)?;
        Ok(self.term(TermKind::Function(cases), span, &text))
    }

    fn case(
        &mut self,
        pattern: &ast::Pattern,
        body: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<(Pattern, Term)> {
        let (pattern, known) = (self.pattern(pattern)?, self.locals.len());
        self.locals.extend(distinct_names(std::slice::from_ref(&pattern))?);
        let body = body(self)?;
        self.locals.truncate(known);
        Ok((pattern, body))
    }

    fn cases(&mut self, cases: &[ast::Case]) -> Result<Vec<(Pattern, Term)>> {
        cases.iter().map(|case| self.case(&case.pattern, |this| this.guarded(case))).collect()
    }

    fn guarded(&mut self, case: &ast::Case) -> Result<Term> {
        let Some(guard) = &case.guard else { return self.expr(&case.body) };
        let parts = vec![self.expr(guard)?, self.expr(&case.body)?];
        let text = format!("when {} -> {}", parts[0].text, parts[1].text);
        let shape = self.shape(1, |t| (vec![Type::constant("bool"), t[0].clone()], t[0].clone()));
        Ok(self.term(TermKind::Form(Form::When, shape, parts), case.body.span, &text))
    }

    fn form<'e>(&mut self, expr: &'e ast::Expr) -> Result<Parts<'e>> {
        let bool = || Type::constant("bool");
        Ok(match &expr.kind {
            ExprKind::Constant(value) => (constant(value, expr.span)?, Vec::new()),
            ExprKind::Tuple(parts) => (self.tuple(parts.len()), parts.iter().collect()),
            ExprKind::List { items, tail } => {
                (self.list(items.len(), tail.is_some()), items.iter().chain(tail.as_deref()).collect())
            }
            ExprKind::Construct(name, argument) => self.construct(name, argument.as_deref(), expr.span)?,
            ExprKind::Record { fields, base } => self.record_literal(fields, base.as_deref(), expr.span)?,
            ExprKind::Field(subject, name) => {
                let record = self.record(&[name], false)?;
                let Shape { vars, mut parts, result } = record.partial().1;
                (
                    (
                        Form::Field(record.given[0]),
                        Shape { vars, parts: vec![result], result: parts.remove(0) },
                    ),
                    vec![subject],
                )
            }
            ExprKind::SetField(subject, name, value) => {
                let record = self.record(&[name], false)?;
                if !record.mutable || record.private {
                    return Err(Diagnostic::error(
                        name.span,
                        format!("the field `{}` cannot be assigned", name.value),
                    ));
                }
                let Shape { vars, mut parts, result } = record.partial().1;
                parts.insert(0, result);
                (
                    (Form::Effect("ASSIGN"), Shape { vars, parts, result: Type::constant("unit") }),
                    vec![subject, value],
                )
            }
            ExprKind::If(test, yes, Some(no)) => (
                (Form::If, self.shape(1, |t| (vec![bool(), t[0].clone(), t[0].clone()], t[0].clone()))),
                vec![test, yes, no],
            ),
            ExprKind::If(test, yes, None) => {
                ((Form::If, monomorphic(&["bool", "unit"], "unit")), vec![test, yes])
            }
            ExprKind::Sequence(parts) => {
                let shape = self.shape(parts.len(), |t| (t.clone(), t[t.len() - 1].clone()));
                ((Form::Sequence, shape), parts.iter().collect())
            }
            ExprKind::Constraint(inner, ty) => ((Form::Annotation, self.annotation(ty)?), vec![inner]),
            ExprKind::Assert(test) => {
                let never = matches!(&test.kind, ExprKind::Construct(name, None) if name.value.last().as_str() == "false");
                let shape = if never {
                    self.shape(1, |t| (vec![bool()], t[0].clone()))
                } else {
                    monomorphic(&["bool"], "unit")
                };
                ((Form::Assert, shape), vec![test])
            }
            other => return Err(unsupported(expr.span, describe(other))),
        })
    }

    fn construct<'e>(
        &mut self,
        name: &LongName,
        argument: Option<&'e ast::Expr>,
        span: Span,
    ) -> Result<Parts<'e>> {
        let (form, shape) = self.constructor(name, true)?;
        let parts: Vec<_> = match argument {
            Some(ast::Expr { kind: ExprKind::Tuple(parts), .. }) if shape.parts.len() > 1 => {
                parts.iter().collect()
            }
            _ => argument.into_iter().collect(),
        };
        if parts.len() != shape.parts.len() {
            return Err(wrong_arity(span, shape.parts.len(), parts.len()));
        }
        Ok(((form, shape), parts))
    }

    fn record_literal<'e>(
        &mut self,
        fields: &'e [(LongName, ast::Expr)],
        base: Option<&'e ast::Expr>,
        span: Span,
    ) -> Result<Parts<'e>> {
        let (names, mut parts): (Vec<_>, Vec<_>) = fields.iter().map(|(name, part)| (name, part)).unzip();
        let record = self.record(&names, base.is_none())?;
        if record.private {
            return Err(Diagnostic::error(span, "this record type is private"));
        }
        let kept: Vec<usize> =
            (0..record.fields.len()).filter(|index| !record.given.contains(index)).collect();
        let (form, mut shape) = record.partial();
        if let Some(base) = base {
            // A parameter that no kept field mentions may differ between the old record and the new.
            let fixed: Vec<_> = kept.iter().flat_map(|&index| record.shape.parts[index].vars()).collect();
            let changing: Vec<_> = shape.vars.iter().copied().filter(|var| !fixed.contains(var)).collect();
            let old = shape.result.substitute(&self.library.supply.renaming(&changing));
            shape.vars.extend(old.vars().into_iter().filter(|var| !record.shape.vars.contains(var)));
            shape.parts.push(old);
            parts.push(base);
        } else if let Some(&missing) = kept.first() {
            return Err(Diagnostic::error(
                span,
                format!("the field `{}` is missing", record.fields[missing]),
            ));
        }
        Ok(((form, shape), parts))
    }
}

fn describe(kind: &ExprKind) -> &'static str {
    match kind {
        ExprKind::Variant(..) => "polymorphic variants",
        ExprKind::Array(_) => "array literals",
        ExprKind::While(..) | ExprKind::For { .. } => "loops",
        ExprKind::Coerce { .. } => "coercions",
        ExprKind::Lazy(_) => "`lazy`",
        ExprKind::LetOperator { .. } => "binding operators",
        ExprKind::LetException(..) => "local exceptions",
        ExprKind::LetModule(..) | ExprKind::Pack(_) | ExprKind::Open(..) => "modules",
        ExprKind::Object(_) | ExprKind::Send(..) | ExprKind::New(_) => "objects",
        _ => "this kind of expression",
    }
}
