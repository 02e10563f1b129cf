//! Records: building them, and reading and writing their fields.

use std::rc::Rc;

use mlcc_frontend::ast::{self, ExprKind as Syntax, LongName};
use mlcc_frontend::{Diagnostic, Span};

use super::Subject;
use crate::checker::{Checked, Checker};
use crate::signature::Field;
use crate::tree::{Expr, ExprKind, FieldValue, Generality, Stored};
use crate::types::{Cause, Copies, Type, TypeId};

impl Checker {
    /// The type of a field, which may be a polytype, and that of its record.
    pub(super) fn instantiate_field(&mut self, field: &Field) -> (TypeId, TypeId) {
        let mut copies = Copies::default();
        (self.instance_with(field.ty, &mut copies), self.instance_with(field.record, &mut copies))
    }

    fn field_used_at(&mut self, field: &Field, span: Span) -> (TypeId, TypeId) {
        self.caused_by(span, Cause::Use(field.name), |c| c.instantiate_field(field))
    }

    /// An expression that, with `inline`, may be an inline record.
    pub(super) fn record_operand(
        &mut self,
        expr: &ast::Expr,
        inline: bool,
        expected: TypeId,
    ) -> Checked<Expr> {
        match &expr.kind {
            Syntax::Ident(name) => self.identifier(name, inline, expected),
            Syntax::Record { fields, base } => self.record(expr, fields, base.as_deref(), inline, expected),
            _ => Ok(self.expect(expr, expected)),
        }
    }

    pub(super) fn inline_record(&mut self, expr: &ast::Expr, expected: TypeId) -> Checked<Expr> {
        match &expr.kind {
            Syntax::Ident(_) | Syntax::Record { base: None, .. } => self.record_operand(expr, true, expected),
            Syntax::Record { base: Some(base), .. } if matches!(base.kind, Syntax::Ident(_)) => {
                self.record_operand(expr, true, expected)
            }
            _ => Err(Diagnostic::error(
                expr.span,
                "this constructor takes an inline record, written `{ ... }`",
            )),
        }
    }

    fn record(
        &mut self,
        expr: &ast::Expr,
        written: &[(LongName, ast::Expr)],
        base: Option<&ast::Expr>,
        inline: bool,
        expected: TypeId,
    ) -> Checked<Expr> {
        let (span, unknown) = (expr.span, self.new_var());
        let base = base.map(|base| self.record_operand(base, inline, unknown)).transpose()?;
        let known = self.record_type(expected).is_some();
        let names: Vec<_> = written.iter().map(|field| &field.0).collect();
        let chosen = self.choose_fields(&names, base.is_none(), if known { expected } else { unknown })?;
        let first = chosen[0].clone();
        if first.private {
            return Err(self.private_record(&first, span, "built"));
        }
        let record = if known { expected } else { self.new_var() };
        let mut given: Vec<Option<&ast::Expr>> = vec![None; first.count as usize];
        chosen.iter().zip(written).for_each(|(field, (_, value))| given[field.index as usize] = Some(value));
        let all = self.fields_of(&first.type_path).unwrap_or_default();
        let values = all
            .iter()
            .zip(given)
            .map(|(field, value)| value.map(|value| self.stored(field, value, record, span)).transpose());
        let values: Vec<Option<Stored>> = values.collect::<Checked<_>>()?;
        let ty = self.instance(record);
        self.conform(Expr { kind: ExprKind::Error, ty, span }, expected, Subject::Expression);
        let missing: Vec<_> = all
            .iter()
            .zip(&values)
            .filter(|pair| pair.1.is_none())
            .map(|pair| format!("`{}`", pair.0.name))
            .collect();
        if base.is_none() && !missing.is_empty() {
            let noun = if missing.len() == 1 { "field" } else { "fields" };
            return Err(Diagnostic::error(
                span,
                format!("this record lacks the {noun} {}", missing.join(", ")),
            ));
        }
        let mut base = base;
        if let Some(original) = base.take() {
            if missing.is_empty() {
                self.warn(Diagnostic::warning(
                    23,
                    original.span,
                    "every field is given, so `with` copies nothing",
                ));
            }
            let (_, shape) = self.field_used_at(&first, span);
            base = Some(self.conform(original, shape, Subject::Expression));
        }
        let fields = all.iter().zip(values).map(|(field, value)| {
            let value = match value {
                Some(stored) => FieldValue::Given(stored),
                None => FieldValue::Kept(self.kept(field, unknown, ty, span)?),
            };
            Ok((field.clone(), value))
        });
        let fields = fields.collect::<Checked<_>>()?;
        Ok(Expr { kind: ExprKind::Record { fields, base: base.map(Box::new) }, ty, span })
    }

    fn private_record(&mut self, field: &Field, span: Span, action: &str) -> Diagnostic {
        let name = self.show_path(&field.type_path);
        Diagnostic::error(
            span,
            format!("the type `{name}` is private, so its values cannot be {action} here"),
        )
    }

    /// The type of a field that is copied from one record to another.
    fn kept(&mut self, field: &Field, from: TypeId, to: TypeId, span: Span) -> Checked<TypeId> {
        let ((old, source), (new, target)) = (self.instantiate_field(field), self.instantiate_field(field));
        // A base of another type has been reported.
        self.unify(source, from).ok();
        self.unify(target, to).and_then(|()| self.unify(old, new)).map_err(|mismatch| {
            self.mismatch_error(
                span,
                format!("the field `{}` is copied, so its type cannot change", field.name),
                &mismatch,
            )
        })?;
        Ok(old)
    }

    fn stored(&mut self, field: &Field, value: &ast::Expr, record: TypeId, span: Span) -> Checked<Stored> {
        let [declared, _] = self.structural_under_equations(|c| {
            let (declared, own) = c.field_used_at(field, span);
            let record = c.instance(record);
            c.unify(own, record)
                .map_err(|mismatch| c.describe_mismatch(span, Subject::Expression, &mismatch))?;
            Ok([declared, own])
        })?;
        Ok(self.polymorphic_value(declared, false, |c, ty| c.argument(value, ty)))
    }

    /// Checks a value against a type that may be a polytype. A method is evaluated at each call, so the
    /// value restriction does not apply to it.
    pub(crate) fn polymorphic_value(
        &mut self,
        declared: TypeId,
        is_method: bool,
        check: impl FnOnce(&mut Checker, TypeId) -> Expr,
    ) -> Stored {
        let body = match self.types.get(declared) {
            Type::Poly(body, vars) if vars.is_empty() => Some(*body),
            Type::Poly(..) => None,
            _ => Some(declared),
        };
        if let Some(body) = body {
            return Stored { expr: check(self, body), generality: Generality::default() };
        }
        let (expr, rigid) = self.deeper(|c| {
            let (body, rigid) = c.instance_poly(declared, true);
            (check(c, body), rigid)
        });
        let expansive = !is_method && !self.is_nonexpansive(&expr);
        if expansive {
            self.lower_contravariant(expr.ty);
        }
        self.generalize(expr.ty);
        self.check_generality(&expr, &rigid, declared, if is_method { "method" } else { "field value" });
        Stored { generality: Generality { variables: self.generic_variables(&[expr.ty]), expansive }, expr }
    }

    fn accessed(&mut self, record: &ast::Expr, name: &LongName) -> Checked<(Expr, Rc<Field>)> {
        let (unknown, errors) = (self.new_var(), self.inference.errors);
        let record = self.record_operand(record, true, unknown)?;
        let field =
            self.choose_fields(&[name], false, record.ty).map_err(|error| match self.diagnostics.last() {
                Some(earlier) if errors != self.inference.errors => earlier.clone(),
                _ => error,
            })?;
        Ok((record, field[0].clone()))
    }

    pub(super) fn field(
        &mut self,
        record: &ast::Expr,
        name: &LongName,
        span: Span,
        expected: TypeId,
    ) -> Checked<Expr> {
        let (record, field) = self.accessed(record, name)?;
        let (declared, own) = self.field_used_at(&field, name.span);
        let record = self.conform(record, own, Subject::Expression);
        let (ty, _) = self.instance_poly(declared, false);
        Ok(self.conform(
            Expr { kind: ExprKind::Field(Box::new(record), field), ty, span },
            expected,
            Subject::Expression,
        ))
    }

    pub(super) fn set_field(
        &mut self,
        record: &ast::Expr,
        name: &LongName,
        value: &ast::Expr,
        span: Span,
        expected: TypeId,
    ) -> Checked<Expr> {
        let (record, field) = self.accessed(record, name)?;
        if field.private {
            return Err(self.private_record(&field, span, "changed"));
        }
        if !field.mutable {
            return Err(Diagnostic::error(name.span, format!("the field `{}` is not mutable", field.name))
                .with_related(field.span, "declared here, without `mutable`"));
        }
        let stored = self.stored(&field, value, record.ty, record.span)?;
        Ok(self.unit_valued(ExprKind::SetField(Box::new(record), field, Box::new(stored)), span, expected))
    }
}
