//! Translates patterns.

use mlcc_frontend::ast::{self, Constant, PatternKind as Syntax};
use mlcc_frontend::{Diagnostic, Symbol};

use super::data::{constant, monomorphic, wrong_arity};
use super::{Translator, unsupported};
use crate::Result;
use crate::term::{Form, Pattern, PatternKind, Shape};

/// The names that some patterns bind together.
pub fn distinct_names(patterns: &[Pattern]) -> Result<Vec<Symbol>> {
    let mut names = Vec::new();
    for pattern in patterns {
        for name in pattern.names() {
            if names.contains(&name) {
                return Err(Diagnostic::error(pattern.span, format!("`{name}` is bound twice")));
            }
            names.push(name);
        }
    }
    Ok(names)
}

pub fn is_name(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Form(Form::Annotation, _, parts) => is_name(&parts[0]),
        kind => matches!(kind, PatternKind::Variable(_)),
    }
}

impl Translator<'_> {
    pub(super) fn pattern(&mut self, pattern: &ast::Pattern) -> Result<Pattern> {
        let span = pattern.span;
        let ((form, shape), parts): ((Form, Shape), Vec<&ast::Pattern>) = match &pattern.kind {
            Syntax::Any => return Ok(self.located(PatternKind::Any, pattern)),
            Syntax::Var(name) => return Ok(self.located(PatternKind::Variable(name.value), pattern)),
            Syntax::Alias(inner, name) => {
                let inner = Box::new(self.pattern(inner)?);
                return Ok(self.located(PatternKind::Alias(inner, name.value), pattern));
            }
            Syntax::Or(sides) => return self.alternatives(sides).map(|kind| self.located(kind, pattern)),
            Syntax::Constant(value) => (constant(value, span)?, Vec::new()),
            &Syntax::Interval(Constant::Char(a), Constant::Char(b)) => {
                ((Form::Range(a.min(b), a.max(b)), monomorphic(&[], "char")), Vec::new())
            }
            Syntax::Tuple(parts) => (self.tuple(parts.len()), parts.iter().collect()),
            Syntax::List { items, tail } => {
                (self.list(items.len(), tail.is_some()), items.iter().chain(tail.as_deref()).collect())
            }
            Syntax::Construct { name, existentials, argument } if existentials.is_empty() => {
                let (form, shape) = self.constructor(name, false)?;
                let arity = shape.parts.len();
                let parts: Vec<_> = match argument.as_deref() {
                    Some(any @ ast::Pattern { kind: Syntax::Any, .. }) => vec![any; arity],
                    Some(ast::Pattern { kind: Syntax::Tuple(parts), .. }) if arity > 1 => {
                        parts.iter().collect()
                    }
                    argument => argument.into_iter().collect(),
                };
                if parts.len() != arity {
                    return Err(wrong_arity(span, arity, parts.len()));
                }
                ((form, shape), parts)
            }
            Syntax::Record { fields, .. } => {
                let (names, parts): (Vec<_>, _) = fields.iter().map(|(name, part)| (name, part)).unzip();
                (self.record(&names, false)?.partial(), parts)
            }
            Syntax::Constraint(inner, ty) => ((Form::Annotation, self.annotation(ty)?), vec![inner]),
            _ => return Err(unsupported(span, "this kind of pattern")),
        };
        let parts = parts.into_iter().map(|part| self.pattern(part)).collect::<Result<_>>()?;
        Ok(self.located(PatternKind::Form(form, shape, parts), pattern))
    }

    fn located(&self, kind: PatternKind, source: &ast::Pattern) -> Pattern {
        Pattern { kind, span: source.span, text: self.text(source.span) }
    }

    fn alternatives(&mut self, sides: &[ast::Pattern]) -> Result<PatternKind> {
        let sides: Vec<Pattern> = sides.iter().map(|side| self.pattern(side)).collect::<Result<_>>()?;
        let first = sides[0].names();
        for side in &sides {
            let names = distinct_names(std::slice::from_ref(side))?;
            if let Some(name) =
                first.iter().chain(&names).find(|name| !(first.contains(name) && names.contains(name)))
            {
                return Err(Diagnostic::error(
                    side.span,
                    format!("`{name}` must be bound on both sides of this `|`"),
                ));
            }
        }
        Ok(PatternKind::Or(sides))
    }
}
