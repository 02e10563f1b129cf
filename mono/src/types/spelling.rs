//! How a declared type writes its variables, with and without its abbreviations.

use std::fmt::Write;

use mlcc_typeck::types::{Type, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Head, Meaning, Source};
use crate::context::Mono;

impl Mono<'_> {
    /// Text that is the same for two types that are written alike, up to the names of their variables and
    /// of the modules in their paths.
    pub fn spelling(&self, ty: TypeId) -> String {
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
    pub fn expanded_order(&mut self, ty: Source, variables: &[TypeId]) -> Vec<TypeId> {
        let (mut order, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![ty]);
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
