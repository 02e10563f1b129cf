//! The wording of a type mismatch: both types, where each came from, and the part that differs.

use mlcc_frontend::{Diagnostic, Severity, Span};

use crate::checker::Checker;
use crate::tree::Expr;
use crate::types::{Cause, Origin, Type, TypeId};
use crate::unify::{Mismatch, Reason, SELF_MARKER, Side};

/// What has the wrong type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    Expression,
    Pattern,
}

/// A type longer than this is shown on a line of its own.
const MAX_INLINE: usize = 32;

/// "an int" for a predefined name, and "of type `t`" for anything else.
fn described(shown: &str) -> String {
    match shown {
        "int" | "int32" | "int64" => format!("an {shown}"),
        "float" | "string" | "char" | "bool" | "nativeint" => format!("a {shown}"),
        _ => format!("`{shown}`"),
    }
}

impl Checker {
    /// Reports that an expression's type is not the expected one, unless that repeats an earlier error.
    pub(super) fn report_mismatch(&mut self, expr: &Expr, subject: Subject, mismatch: &Mismatch) {
        if let Some(&(found, _)) = mismatch.trace.first()
            && !self.inference.blamed.insert(self.types.repr(found))
            && self.diagnostics.iter().rev().any(|earlier| earlier.severity == Severity::Error)
        {
            self.inference.errors += 1;
            return;
        }
        let error = self.describe_mismatch(expr.span, subject, mismatch);
        let error = self.hint_mismatch(error, expr, mismatch);
        self.report(error);
    }

    pub(crate) fn describe_mismatch(
        &mut self,
        span: Span,
        subject: Subject,
        mismatch: &Mismatch,
    ) -> Diagnostic {
        let callee = self.callee_of(span);
        let noun = match subject {
            Subject::Pattern => "pattern",
            Subject::Expression if callee.is_some() => "argument",
            Subject::Expression => "expression",
        };
        let Some(&(found, expected)) = mismatch.trace.last() else {
            return self.mismatch_error(
                span,
                format!("the type of this {noun} is not valid outside it"),
                mismatch,
            );
        };
        let shown = self.show_types(&[found, expected]);
        if shown.iter().any(|text| text.len() > MAX_INLINE) {
            return self.mismatch_error(
                span,
                format!("this {noun} does not have the expected type"),
                mismatch,
            );
        }
        let (found, expected) = (described(&shown[0]), described(&shown[1]));
        let verb = match subject {
            Subject::Pattern => "matches",
            Subject::Expression if found.starts_with('`') => "has type",
            Subject::Expression => "is",
        };
        let message = match callee.flatten() {
            Some(name) => format!("this {noun} {verb} {found}, but `{name}` expects {expected}"),
            None => format!("this {noun} {verb} {found}, but {expected} is expected"),
        };
        let error = self.hint_pattern(Diagnostic::error(span, message).with_label(&shown[0]), subject);
        self.explained(error, mismatch)
    }

    /// An error with the given headline, and the two types as notes.
    pub(crate) fn mismatch_error(
        &mut self,
        span: Span,
        message: impl Into<String>,
        mismatch: &Mismatch,
    ) -> Diagnostic {
        let mut error = Diagnostic::error(span, message);
        if let Some(&(found, expected)) = mismatch.trace.last() {
            let shown = self.show_types(&[found, expected]);
            error = error
                .with_note(format!("   found: {}", shown[0]))
                .with_note(format!("expected: {}", shown[1]));
        }
        self.explained(error, mismatch)
    }

    /// The innermost pair of whole types in a mismatch.
    pub(super) fn differing_part(&self, mismatch: &Mismatch) -> Option<(TypeId, TypeId)> {
        let is_row = |ty| matches!(self.types.get(ty), Type::Field(..) | Type::Nil);
        mismatch.trace.iter().copied().find(|&(a, b)| !is_row(a) && !is_row(b))
    }

    fn explained(&mut self, mut error: Diagnostic, mismatch: &Mismatch) -> Diagnostic {
        let (Some((found, expected)), Some(&whole)) = (self.differing_part(mismatch), mismatch.trace.last())
        else {
            error.notes.extend(self.reason(&mismatch.reason, &[]));
            return error;
        };
        let context = [whole.0, whole.1, found, expected];
        let shown = self.show_types(&context);
        if shown[0] != shown[2] || shown[1] != shown[3] {
            error.notes.push(format!(
                "they differ where the first has `{}` and the second `{}`",
                shown[2], shown[3]
            ));
        } else if shown[2] == shown[3] && matches!(mismatch.reason, Reason::Clash) {
            error.notes.push(format!("these are two different types that are both written `{}`", shown[2]));
        }
        error.notes.extend(self.reason(&mismatch.reason, &context));
        let error = self.with_named_origin(error, expected, &shown[3]);
        self.with_named_origin(error, found, &shown[2])
    }

    /// `context` is the types already shown, whose variable names the text must agree with.
    fn reason(&mut self, reason: &Reason, context: &[TypeId]) -> Option<String> {
        let mut show =
            |types: &[TypeId]| self.show_types(&[context, types].concat()).split_off(context.len());
        let side = |side: &Side| if *side == Side::First { "first" } else { "second" };
        Some(match reason {
            Reason::Clash => return None,
            Reason::Occurs(var, ty) => {
                let shown = show(&[*var, *ty]);
                format!("`{}` occurs inside `{}`, so the type would be infinite", shown[0], shown[1])
            }
            Reason::Escape(path) => format!("the type `{}` would escape its scope", self.show_path(path)),
            Reason::Ambiguous(ty) => {
                format!(
                    "`{}` is known only through an equation, whose scope it would escape",
                    show(&[*ty])[0]
                )
            }
            Reason::UniversalEscape(var) => {
                format!("the universal variable `{}` would escape its scope", show(&[*var])[0])
            }
            Reason::SelfEscape => "the type of self cannot be closed, nor leave its class".to_string(),
            Reason::MissingMethod(_, name) if *name == SELF_MARKER => {
                return self.reason(&Reason::SelfEscape, context);
            }
            Reason::MissingMethod(which, name) => format!("the {} type has no method `{name}`", side(which)),
            Reason::MissingTags(which, tags) => {
                let tags: Vec<_> = tags.iter().map(|tag| format!("`{tag}")).collect();
                format!("the {} type does not allow {}", side(which), tags.join(", "))
            }
            Reason::FixedRow(which) => format!("the tags of the {} type are fixed", side(which)),
            Reason::TooDeep => "types nested this deeply are not supported".to_string(),
            Reason::NoCommonTag => "they have no tag in common".to_string(),
            Reason::TagArguments(tag) => format!("they disagree on the argument of `{tag}"),
            Reason::SameHash(a, b) => format!("the tags `{a} and `{b} have the same hash: rename one"),
        })
    }

    /// Adds the place that decided a type.
    pub(crate) fn with_origin(&mut self, error: Diagnostic, ty: TypeId) -> Diagnostic {
        let shown = self.show_type(ty);
        self.with_named_origin(error, ty, &shown)
    }

    fn with_named_origin(&mut self, error: Diagnostic, ty: TypeId, shown: &str) -> Diagnostic {
        let Some(Origin { span, cause }) = self.types.origin(ty).filter(|_| !self.types.is_var(ty)) else {
            return error;
        };
        let ty = if shown.len() > MAX_INLINE { "this type".to_string() } else { described(shown) };
        let text = match cause {
            Cause::Rule(rule) if span.contains(error.span) => {
                return error.with_note(format!("{ty} is expected because {rule}"));
            }
            _ if error.span.contains(span) || error.related.iter().any(|label| label.span == span) => {
                return error;
            }
            Cause::Use(name) if self.callee_of(error.span) == Some(Some(name)) => return error,
            Cause::Rule(rule) => format!("{ty} because {rule}"),
            Cause::Use(name) => format!("{ty} comes from this use of `{name}`"),
            Cause::Expression => format!("{ty} comes from this expression"),
            Cause::Pattern => format!("{ty} comes from this pattern"),
            Cause::Annotation => format!("{ty} comes from this annotation"),
            Cause::Became(name, None) => format!("`{name}` became {ty} here"),
            Cause::Became(name, Some(callee)) => {
                let named = callee.as_str().starts_with(|c: char| c.is_alphabetic() || c == '_');
                format!(
                    "`{name}` became {ty} here, as an {} of `{callee}`",
                    if named { "argument" } else { "operand" }
                )
            }
        };
        error.with_related(span, text)
    }
}
