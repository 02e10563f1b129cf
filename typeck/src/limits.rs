//! Bounds the work of checking one item, which abbreviations and module types can make exponential.
//!
//! Once the effort is spent, names are no longer expanded. Checking then ends soon, in any verdict, and that
//! verdict is replaced by an error.

use std::cell::Cell;

use mlcc_frontend::{Diagnostic, Span};

use crate::checker::{Checked, Checker};

/// In visits of a type's nodes.
const MAX_EFFORT: usize = 200_000_000;
const TYPE_EXPANSION: usize = 200;
pub(crate) const MODULE_TYPE_EXPANSION: usize = 1000;

const TOO_LARGE: &str = "types this large are not supported";

#[derive(Default)]
pub(crate) struct Effort {
    spent: Cell<usize>,
    /// A long item may expand an abbreviation for each of its bytes, at no cost.
    free_expansions: usize,
}

impl Effort {
    /// Tells whether there was enough left.
    pub fn spend(&self, cost: usize) -> bool {
        self.spent.set(self.spent.get().saturating_add(cost));
        !self.is_spent()
    }

    pub fn expand_type(&mut self) -> bool {
        let is_free = self.free_expansions > 0;
        self.free_expansions -= usize::from(is_free);
        self.spend(if is_free { 0 } else { TYPE_EXPANSION })
    }

    fn is_spent(&self) -> bool {
        self.spent.get() > MAX_EFFORT
    }
}

impl Checker {
    /// Checks an item of a structure or a signature. No later one is checked if it takes too much.
    pub(crate) fn with_effort(
        &mut self,
        span: Span,
        check: impl FnOnce(&mut Checker) -> Checked<()>,
    ) -> Checked<()> {
        let own = Effort { free_expansions: span.range().len(), ..Effort::default() };
        let (outer, known) = (std::mem::replace(&mut self.effort, own), self.diagnostics.len());
        let outcome = check(self);
        if !self.effort.is_spent() {
            self.effort = outer;
            return self.tolerate(outcome);
        }
        self.diagnostics.truncate(known);
        match outcome {
            Err(inner) if inner.message.ends_with(TOO_LARGE) => Err(inner),
            _ => self.check_effort(span),
        }
    }

    pub(crate) fn check_effort(&mut self, span: Span) -> Checked<()> {
        match self.effort.is_spent() {
            true => Err(self.too_large(span, "checking this takes too many steps".to_owned())),
            false => Ok(()),
        }
    }

    /// An error for a size limit. Only the first is reported.
    pub(crate) fn too_large(&mut self, span: Span, what: String) -> Diagnostic {
        let earlier = self.diagnostics.last().filter(|last| last.message.ends_with(TOO_LARGE));
        earlier.cloned().unwrap_or_else(|| Diagnostic::error(span, format!("{what}: {TOO_LARGE}")))
    }
}
