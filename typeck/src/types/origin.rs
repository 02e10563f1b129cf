//! Where the structure of a type came from, so that a mismatch can point at both sides.

use mlcc_frontend::{Span, Symbol};

use super::{TypeId, Types};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub(crate) span: Span,
    pub(crate) cause: Cause,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    /// The type of a value, constructor or field that another file declares.
    Use(Symbol),
    Expression,
    Pattern,
    Annotation,
    /// The first use of a variable, as an argument of the function if one is named.
    Became(Symbol, Option<Symbol>),
    /// A rule of the language, worded to follow "because".
    Rule(&'static str),
}

impl Types {
    pub(crate) fn origin(&self, ty: TypeId) -> Option<Origin> {
        self.origins.get(self.nodes[self.canonical(ty).index()].origin as usize).copied()
    }

    pub(crate) fn set_origin(&mut self, ty: TypeId, origin: Origin) {
        let ty = self.repr(ty);
        self.nodes[ty.index()].origin = self.origins.len() as u32;
        self.origins.push(origin);
    }

    /// Gives an origin to the nodes made from now on, and returns what [`Types::end_origin`] restores.
    pub(crate) fn begin_origin(&mut self, origin: Option<Origin>) -> u32 {
        let next = if origin.is_some() { self.origins.len() as u32 } else { NO_ORIGIN };
        self.origins.extend(origin);
        std::mem::replace(&mut self.next_origin, next)
    }

    pub(crate) fn end_origin(&mut self, outer: u32) {
        self.next_origin = outer;
    }

    /// A copy keeps the origin of its original, unless that is in another file than the copy's own.
    pub(super) fn origin_of_copy(&self, original: u32) -> u32 {
        match (self.origins.get(original as usize), self.origins.get(self.next_origin as usize)) {
            (Some(old), Some(new)) if old.span.file != new.span.file => self.next_origin,
            (Some(_), _) => original,
            (None, _) => self.next_origin,
        }
    }
}

pub(super) const NO_ORIGIN: u32 = u32::MAX;
