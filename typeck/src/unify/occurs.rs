//! The occurs check. A cycle through an object or a variant is always allowed.

use rustc_hash::FxHashMap;

use super::{Reason, Unified, fail};
use crate::checker::Checker;
use crate::types::{Type, TypeId};

impl Checker {
    /// Whether `node` can be reached from `ty` at all.
    pub(crate) fn occurs_in(&self, node: TypeId, ty: TypeId) -> bool {
        let node = self.types.repr(node);
        let mut found = false;
        self.walk(&[ty], |ty| {
            found |= ty == node;
            !found
        });
        found
    }

    /// Whether `var` occurs outside objects and variants, with no abbreviation expanded.
    pub(super) fn may_occur(&self, var: TypeId, ty: TypeId) -> bool {
        match self.types.get(ty) {
            Type::Constr(_, args) if args.is_empty() => return false,
            Type::Var(_) => return self.types.same(var, ty),
            _ => {}
        }
        let mut found = false;
        self.walk(&[ty], |ty| {
            found |= ty == var;
            !found && !matches!(self.types.get(ty), Type::Object(..) | Type::Variant(_))
        });
        found
    }

    pub(super) fn check_occurs(&mut self, var: TypeId, ty: TypeId) -> Unified {
        if self.may_occur(var, ty) && self.really_occurs(var, ty, &mut FxHashMap::default()) {
            return fail(Reason::Occurs(var, ty));
        }
        Ok(())
    }

    fn really_occurs(&mut self, var: TypeId, ty: TypeId, known: &mut FxHashMap<TypeId, bool>) -> bool {
        let ty = self.types.repr(ty);
        if ty == var {
            return true;
        }
        if let Some(&answer) = known.get(&ty) {
            return answer;
        }
        known.insert(ty, false);
        let guarded = match self.types.get(ty).clone() {
            Type::Object(..) | Type::Variant(_) => true,
            Type::Constr(path, _) => self.allows_cycles() && self.is_contractive(&path),
            _ => self.allows_cycles(),
        };
        let answer = !guarded
            && self.types.children(ty).into_iter().any(|child| self.really_occurs(var, child, known))
            && self.expand_once(ty).is_none_or(|expansion| self.really_occurs(var, expansion, known));
        known.insert(ty, answer);
        answer
    }
}
