//! Finds declarations that are equal but do not list their variables alike.
//!
//! Packings and bundles give kinds in the order in which a declaration writes its variables. An abbreviation
//! may reorder or drop them, and then another spelling of the same declaration disagrees.

use std::fmt::Write;

use mlcc_frontend::{Span, Symbol};
use mlcc_typeck::types::{Type, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Head, Meaning, Source};
use crate::context::Mono;
use crate::scope::ScopeId;

/// The declarations of polymorphic fields and GADT constructors that may be equal: those with one name, and
/// as many variables once they are expanded.
#[derive(Default)]
pub struct Spellings {
    names: FxHashMap<(Symbol, usize), Declarations>,
    seen: FxHashSet<(Symbol, Source)>,
}

#[derive(Default)]
struct Declarations {
    texts: FxHashSet<String>,
    /// Where one was used in which an abbreviation reorders or drops variables.
    irregular: Option<Span>,
}

impl Mono<'_> {
    /// Notes a declaration that consists of `parts`, of which there is at least one.
    pub fn note_spelling(&mut self, name: Symbol, parts: &[TypeId], variables: &[TypeId], scope: ScopeId) {
        if self.boxed() || !self.spellings.seen.insert((name, Source(parts[0], scope))) {
            return;
        }
        let text: String = parts.iter().map(|&part| self.spelling(part)).collect();
        let mut written: Vec<_> = parts.iter().flat_map(|&part| self.variables_of(part)).collect();
        let mut fresh: FxHashSet<_> =
            variables.iter().map(|&variable| self.types.canonical(variable)).collect();
        written.retain(|variable| fresh.remove(variable));
        let expanded = self.expanded_order(parts, scope, &written);
        let (is_irregular, all) =
            (expanded != written, self.spellings.names.entry((name, expanded.len())).or_default());
        all.texts.insert(text);
        all.irregular = all.irregular.or(is_irregular.then_some(self.origin));
        if let Some(origin) = all.irregular.filter(|_| all.texts.len() > 1) {
            self.origin = origin;
            self.fall_back(
                "two declarations of a field or a constructor write its variables in different ways",
            );
        }
    }

    /// Text that is the same for two types that are written alike, up to the names of their variables and
    /// of the modules in their paths.
    fn spelling(&self, ty: TypeId) -> String {
        let (mut text, mut variables, mut pending) = (String::new(), FxHashMap::default(), vec![ty]);
        let mut rows = FxHashSet::default();
        while let Some(ty) = pending.pop().filter(|_| text.len() < 4000) {
            let (ty, next) = (self.types.canonical(ty), variables.len());
            let _ = match self.types.view(ty) {
                Type::Var(_) | Type::Univar(_) => write!(text, "'{}", variables.entry(ty).or_insert(next)),
                Type::Constr(path, args) => write!(text, " {}/{}", path.last(), args.len()),
                Type::Tuple(parts) => write!(text, "*{}", parts.len()),
                Type::Variant(_) | Type::Object(..) if !rows.insert(ty) => continue,
                _ => write!(text, ">"),
            };
            pending.extend(self.written_parts(ty).into_iter().rev());
        }
        text
    }

    /// Those of `variables` that are left when abbreviations are expanded, in order of first occurrence.
    pub fn expanded_order(&mut self, parts: &[TypeId], scope: ScopeId, variables: &[TypeId]) -> Vec<TypeId> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<_> = parts.iter().rev().map(|&part| Source(part, scope)).collect();
        while let Some(ty) = pending.pop().filter(|_| order.len() < variables.len()) {
            match self.head(Meaning::Source(ty)) {
                head if !seen.insert(head) => {}
                Head::Free(variable) if variables.contains(&variable) => order.push(variable),
                Head::Node(Source(node, scope)) => {
                    pending
                        .extend(self.written_parts(node).into_iter().rev().map(|part| Source(part, scope)));
                }
                _ => {}
            }
        }
        order
    }
}
