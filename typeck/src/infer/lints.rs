//! Warnings for unused variables and ignored results, which wait until types and uses are all known.

use std::ops::Range;

use mlcc_frontend::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::Binder;
use crate::Warnings;
use crate::checker::Checker;
use crate::path::Ident;
use crate::predef::Predef;
use crate::tree::{Expr, ExprKind};
use crate::types::{Type, TypeId};

struct Watched {
    ident: Ident,
    span: Span,
    is_alias: bool,
    /// For a `let`, the positions of all the variables that it binds.
    definition: Option<Range<usize>>,
    warnings: Warnings,
}

#[derive(Default)]
pub(super) struct Usage {
    watched: Vec<Watched>,
    used: FxHashSet<Ident>,
    /// Results that are thrown away, and whether each comes from a call.
    discarded: Vec<(TypeId, Span, bool, Warnings)>,
}

/// The part of an expression that gives its value.
pub(super) fn final_part(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Let(_, body) | ExprKind::LetItem(_, body) => final_part(body),
        ExprKind::Sequence(items) => items.last().map_or(expr, final_part),
        _ => expr,
    }
}

impl Checker {
    /// `defined` is whether a `let` binds them.
    pub(super) fn watch_variables(&mut self, binder: &Binder, defined: bool) {
        let (watched, warnings) = (&mut self.inference.usage.watched, self.warnings);
        if warnings.is_on(26) || warnings.is_on(27) {
            let definition = defined.then_some(watched.len()..watched.len() + binder.variables.len());
            watched.extend(binder.variables.iter().map(|variable| Watched {
                ident: variable.ident,
                span: variable.span,
                is_alias: variable.is_alias,
                definition: definition.clone(),
                warnings,
            }));
        }
    }

    pub(crate) fn note_use(&mut self, ident: Ident) {
        self.inference.usage.used.insert(ident);
    }

    /// A definition that only calls itself is not used.
    pub(super) fn forget_uses(&mut self, ident: Ident) {
        self.inference.usage.used.remove(&ident);
    }

    pub(super) fn watch_statement(&mut self, statement: &Expr) {
        if (self.warnings.is_on(5) || self.warnings.is_on(10))
            && self.peek(|c| c.as_predef(statement.ty, Predef::Unit)).is_none()
        {
            let last = final_part(statement);
            let is_call = matches!(last.kind, ExprKind::Apply(..));
            self.inference.usage.discarded.push((statement.ty, last.span, is_call, self.warnings));
        }
    }

    pub(super) fn report_lints(&mut self) {
        let usage = std::mem::take(&mut self.inference.usage);
        if self.inference.errors > 0 {
            return;
        }
        let is_unused = |variable: &Watched| !usage.used.contains(&variable.ident);
        for variable in usage.watched.iter().filter(|variable| is_unused(variable)) {
            let useless =
                variable.definition.clone().is_some_and(|all| usage.watched[all].iter().all(is_unused));
            let (name, number) = (variable.ident.name, if useless || variable.is_alias { 26 } else { 27 });
            if variable.warnings.is_on(number) && !name.as_str().starts_with('_') {
                let warning = Diagnostic::warning(number, variable.span, format!("unused variable `{name}`"));
                self.diagnostics.push(warning.with_help(format!("if that is intended, name it `_{name}`")));
            }
        }
        for (ty, span, is_call, warnings) in usage.discarded {
            let warning = match self.head(ty) {
                Type::Var(_) => continue,
                Type::Constr(path, _) if Predef::of(&path) == Some(Predef::Unit) => continue,
                Type::Arrow(..) if is_call => {
                    Diagnostic::warning(5, span, "this call lacks an argument, so it does nothing")
                        .with_label(format!("has type `{}`", self.show_type(ty)))
                }
                _ => Diagnostic::warning(
                    10,
                    span,
                    format!("this result of type `{}` is ignored", self.show_type(ty)),
                )
                .with_help("if that is intended, pass it to `ignore`"),
            };
            if warning.warning.is_some_and(|number| warnings.is_on(number)) {
                self.diagnostics.push(warning);
            }
        }
    }
}
