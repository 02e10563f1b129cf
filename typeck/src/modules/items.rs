//! Collects the items of a structure or a signature, and removes those that are shadowed or local.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashMap;

use crate::checker::{Checked, Checker};
use crate::declarations::row_name;
use crate::env::Space;
use crate::path::Ident;
use crate::signature::{Declaration, Recursion, Signature, SignatureItem};
use crate::subst::{Replacement, Subst};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Written,
    /// A later item may shadow it.
    Included,
    /// Bound by `open struct ... end`, and never exported.
    Opened,
}

#[derive(Default)]
pub(super) struct Items {
    /// Each with whether it is exported.
    all: Vec<(SignatureItem, bool)>,
    exported: FxHashMap<(Space, Symbol), (usize, Origin)>,
    /// What `:=` items stand for.
    replaced: Subst,
}

impl Items {
    pub fn add(&mut self, item: SignatureItem, origin: Origin) -> Checked<()> {
        let (space, name) = (Space::of(&item.kind), item.ident.name);
        let span = item.kind.span();
        self.all.push((item, origin != Origin::Opened));
        if origin == Origin::Opened {
            return Ok(());
        }
        let Some((old, old_origin)) = self.exported.insert((space, name), (self.all.len() - 1, origin))
        else {
            return Ok(());
        };
        self.all[old].1 = false;
        if space == Space::Type
            && let Some(&(row, _)) = self.exported.get(&(space, row_name(name))).filter(|row| row.0 < old)
        {
            self.all[row].1 = false;
        }
        if space != Space::Value && old_origin == Origin::Written && !name.as_str().ends_with("#row") {
            return Err(Diagnostic::error(span, format!("the {} `{name}` is defined twice", space.noun()))
                .with_related(self.all[old].0.kind.span(), "first defined here")
                .with_note("only values may be redefined in one structure or signature"));
        }
        Ok(())
    }

    pub fn extend(&mut self, items: impl IntoIterator<Item = SignatureItem>, origin: Origin) -> Checked<()> {
        items.into_iter().try_for_each(|item| self.add(item, origin))
    }

    pub fn replaced(&self) -> &Subst {
        &self.replaced
    }

    pub fn replace(&mut self, ident: Ident, replacement: Replacement) {
        self.replaced.replace(ident, replacement);
    }

    /// Every item but those of an `open`, as the toplevel shows them.
    pub fn visible(self) -> Vec<SignatureItem> {
        self.all.into_iter().filter_map(|(item, exported)| exported.then_some(item)).collect()
    }
}

impl Checker {
    /// The signature of the items, which must all still be in the environment.
    pub(super) fn finish_items(&mut self, items: Items, span: Span) -> Checked<Signature> {
        let can_be_named =
            |item: &SignatureItem| !matches!(item.kind, Declaration::Value(_) | Declaration::Extension(_));
        let mut hidden: Vec<Ident> = Vec::new();
        let mut kept = Vec::with_capacity(items.all.len());
        let mut lost_first = false;
        for (item, exported) in &items.all {
            if !exported && can_be_named(item) {
                hidden.push(item.ident);
            }
        }
        for (mut item, exported) in items.all {
            if !exported {
                lost_first =
                    item.recursion == Recursion::First || lost_first && item.recursion == Recursion::Next;
                continue;
            }
            if std::mem::take(&mut lost_first) && item.recursion == Recursion::Next {
                item.recursion = Recursion::First;
            }
            if !items.replaced.is_empty() {
                self.check_packages(&item.kind, &items.replaced, span)?;
                item.kind = items.replaced.declaration(&mut self.types, &item.kind);
            }
            if !hidden.is_empty() {
                item = self.erase_in_item(&hidden, &item).map_err(|ident| {
                    let (what, name) = (Space::of(&item.kind).noun(), item.ident.name);
                    let place = Some(item.kind.span()).filter(|place| span.contains(*place)).unwrap_or(span);
                    let message =
                        format!("the {what} `{name}` depends on a `{}` that is not exported", ident.name);
                    Diagnostic::error(place, message)
                        .with_note(format!("that `{}` is shadowed, or comes from an `open`", ident.name))
                })?;
            }
            kept.push(item);
        }
        Ok(Rc::new(kept))
    }
}
