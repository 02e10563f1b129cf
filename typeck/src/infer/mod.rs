//! Type inference for the core language: Algorithm J, passing the expected type down.
//!
//! An expected type may have generic structure over ordinary variables. Each use takes its own instance,
//! so that an equation used in one place leaves no mark on another.
//!
//! Checking an expression never fails: an error is recorded, and an `Error` node stands in.

mod alias;
mod annotation;
mod annotation_rows;
mod apply;
mod approximate;
mod bindings;
mod cases;
mod constraint;
mod construct;
mod disambiguate;
mod effect;
mod expr;
mod function;
mod hints;
mod inhabited;
mod large_rows;
mod lints;
mod local;
mod location;
mod mismatch;
mod pattern;
mod pattern_data;
mod pattern_variant;
mod record;
mod tail_mod_cons;
mod value_restriction;

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol, ast};
use rustc_hash::FxHashSet;

pub(crate) use self::local::monomorphic_binding;
use crate::checker::{Checked, Checker};
use crate::classes::Objects;
use crate::predef::Predef;
use crate::tree::{Expr, ExprKind};
use crate::types::{Cause, Origin, TypeId};

pub(crate) use annotation::Policy;
pub(crate) use apply::Plan;
pub(crate) use location::Enclosing;
pub(crate) use mismatch::Subject;
pub(crate) use pattern::{Binder, Place};

/// The state of inference in one compilation unit.
#[derive(Default)]
pub(crate) struct Inference {
    type_variables: annotation::TypeVariables,
    /// Inside a case that has equations, the stamp below which values were bound outside it.
    outside_equations: u32,
    /// The type being matched, while its cases are checked for exhaustiveness.
    pub(crate) scrutinee: Option<TypeId>,
    /// The tags in patterns, with their types.
    matched_tags: Vec<(TypeId, Symbol, Span)>,
    /// The dotted name of the structure being checked, if it has one.
    pub(crate) module_path: Option<Rc<str>>,
    /// Innermost last.
    enclosing: Vec<Enclosing>,
    /// The spans of the latest function to be called, and of the call.
    last_call: Option<(Span, Span)>,
    /// The calls marked `[@tailcall]`.
    tail_calls: Vec<Span>,
    usage: lints::Usage,
    context: hints::Context,
    /// The types that an error has already been reported about.
    blamed: FxHashSet<TypeId>,
    /// How many errors there have been, the unreported repeats included.
    errors: usize,
    pub(crate) objects: Objects,
}

pub(crate) fn unsupported_extension(extension: &ast::Extension) -> Diagnostic {
    let name = extension.name;
    Diagnostic::error(
        name.span,
        format!("the extension `%{}` needs a ppx, and ppx is not supported", name.value),
    )
    .with_help("expand the source with the ppx first, and compile the result")
}

impl Checker {
    /// Records an error that checking goes on after.
    pub(crate) fn report(&mut self, error: Diagnostic) {
        self.inference.errors += 1;
        if !self
            .diagnostics
            .iter()
            .rev()
            .take(8)
            .any(|other| other.span == error.span && other.warning.is_none())
        {
            self.diagnostics.push(error);
        }
    }

    /// Runs `body`, noting that the types it makes come from `span`.
    pub(crate) fn caused_by<T>(
        &mut self,
        span: Span,
        cause: Cause,
        body: impl FnOnce(&mut Checker) -> T,
    ) -> T {
        let outer = self.types.begin_origin(Some(Origin { span, cause }));
        let result = body(self);
        self.types.end_origin(outer);
        result
    }

    /// A predefined type that a rule of the language calls for.
    pub(crate) fn required(&mut self, name: Predef, span: Span, rule: &'static str) -> TypeId {
        self.caused_by(span, Cause::Rule(rule), |c| c.predef_type(name, &[]))
    }

    /// Runs `body` a level deeper, and generalises the structure of the types that it gives.
    fn structural<const N: usize>(
        &mut self,
        body: impl FnOnce(&mut Checker) -> Checked<[TypeId; N]>,
    ) -> Checked<[TypeId; N]> {
        let types = self.deeper(body)?;
        types.iter().for_each(|&ty| self.generalize_structure(ty));
        Ok(types)
    }

    /// As [`Checker::structural`], only where it can matter.
    fn structural_under_equations<const N: usize>(
        &mut self,
        body: impl FnOnce(&mut Checker) -> Checked<[TypeId; N]>,
    ) -> Checked<[TypeId; N]> {
        if self.env.has_equations() { self.structural(body) } else { body(self) }
    }

    fn error_expr(&mut self, span: Span) -> Expr {
        Expr { kind: ExprKind::Error, ty: self.new_var(), span }
    }

    pub(crate) fn top_expression(&mut self, expr: &ast::Expr) -> Expr {
        let typed = self.with_type_variables(|c| c.deeper(|c| c.infer(expr)));
        if !self.is_nonexpansive(&typed) {
            self.lower_contravariant(typed.ty);
        }
        self.generalize(typed.ty);
        typed
    }

    pub(crate) fn unpacked_expression(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let expected = self.new_var();
        self.check(expr, expected)
    }

    /// Gives the warnings that had to wait for the end of a unit or phrase.
    pub(crate) fn finish_unit(&mut self) {
        self.check_matched_tags();
        self.report_lints();
        self.inference.errors = 0;
        self.inference.blamed.clear();
    }
}
