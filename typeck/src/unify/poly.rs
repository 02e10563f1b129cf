//! Polytypes: pairing their variables, keeping those in scope, and instantiating them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reason, Unified, fail};
use crate::checker::Checker;
use crate::signature::Variance;
use crate::types::{Args, Copier, Copies, GENERIC, Level, Row, RowTag, Type, TypeId, Types};

/// The variables of two polytypes being compared, each with its partner once that is known.
#[derive(Clone)]
pub(super) struct Binders([Vec<(TypeId, Option<TypeId>)>; 2]);

impl Checker {
    /// Runs `compare` on the bodies of two polytypes.
    pub(super) fn under_binders<T>(
        &mut self,
        a: (TypeId, &[TypeId]),
        b: (TypeId, &[TypeId]),
        compare: impl FnOnce(&mut Checker) -> Unified<T>,
    ) -> Unified<T> {
        if a.1.is_empty() && b.1.is_empty() {
            return compare(self);
        }
        self.check_reentry(a.1, b)?;
        self.check_reentry(b.1, a)?;
        let unpaired = |vars: &[TypeId]| vars.iter().map(|&var| (var, None)).collect();
        self.unifier.binders.push(Binders([unpaired(a.1), unpaired(b.1)]));
        let result = compare(self);
        self.unifier.binders.pop();
        result
    }

    /// When a cycle binds `vars` again, their outer partners must not be free in the other polytype.
    fn check_reentry(&mut self, vars: &[TypeId], (body, bound): (TypeId, &[TypeId])) -> Unified {
        let mut family: FxHashSet<TypeId> = vars.iter().map(|&var| self.types.repr(var)).collect();
        let mut reentered = false;
        for Binders(sides) in self.unifier.binders.iter().rev() {
            for side in 0..2 {
                if sides[side].iter().any(|&(var, _)| family.contains(&self.types.repr(var))) {
                    reentered = true;
                    family.extend(sides[1 - side].iter().map(|&(var, _)| self.types.repr(var)));
                }
            }
        }
        let rebinds = |vars: &[TypeId]| vars.iter().any(|&var| family.contains(&self.types.repr(var)));
        let mut escaping = None;
        if reentered && !rebinds(bound) {
            self.walk(&[body], |ty| {
                escaping = escaping.or(family.get(&ty).copied());
                !matches!(self.types.get(ty), Type::Poly(_, vars) if rebinds(vars))
            });
        }
        escaping.map_or(Ok(()), |var| fail(Reason::UniversalEscape(var)))
    }

    pub(super) fn pair_univars(&mut self, a: TypeId, b: TypeId) -> Unified {
        let types = &self.types;
        for Binders(sides) in self.unifier.binders.iter_mut().rev() {
            for side in 0..2 {
                let position = |side: usize, ty| sides[side].iter().position(|&(var, _)| types.same(var, ty));
                let (i, j) = match (position(side, a), position(1 - side, b)) {
                    (None, None) => continue,
                    (Some(i), Some(j)) => (i, j),
                    _ => return fail(Reason::Clash),
                };
                match (sides[side][i].1, sides[1 - side][j].1) {
                    (Some(partner), _) if types.same(partner, b) => {}
                    (None, None) => (sides[side][i].1, sides[1 - side][j].1) = (Some(b), Some(a)),
                    _ => return fail(Reason::Clash),
                }
                return Ok(());
            }
        }
        fail(Reason::Clash)
    }

    pub(crate) fn has_free_univar(&mut self, ty: TypeId) -> bool {
        !self.types.is_var(ty) && self.check_no_free_univar(ty, false).is_err()
    }

    /// With `injective`, only occurrences that certainly matter count.
    pub(super) fn check_no_free_univar(&mut self, ty: TypeId, injective: bool) -> Unified {
        self.find_free_univar(ty, injective, &[], &mut FxHashMap::default())
    }

    fn find_free_univar(
        &mut self,
        ty: TypeId,
        injective: bool,
        bound: &[TypeId],
        seen: &mut FxHashMap<TypeId, Args>,
    ) -> Unified {
        let ty = self.types.repr(ty);
        let bound: Args = match seen.get(&ty) {
            Some(before) if before.iter().all(|var| bound.contains(var)) => return Ok(()),
            Some(before) => before.iter().filter(|var| bound.contains(var)).copied().collect(),
            None => Args::from_slice(bound),
        };
        seen.insert(ty, bound.clone());
        let mut children = self.types.children(ty);
        match self.types.get(ty).clone() {
            Type::Univar(_) if !bound.contains(&ty) => return fail(Reason::UniversalEscape(ty)),
            Type::Poly(body, vars) => {
                let bound: Args = vars.iter().map(|&var| self.types.repr(var)).chain(bound).collect();
                return self.find_free_univar(body, injective, &bound, seen);
            }
            Type::Constr(path, args) if !args.is_empty() => {
                if let Some(decl) = self.find_type(&path) {
                    let counts = |v: Variance| {
                        if injective { v.has(Variance::INJECTIVE) } else { v != Variance::NONE }
                    };
                    children =
                        decl.variance.iter().zip(args).filter(|(v, _)| counts(**v)).map(|p| p.1).collect();
                }
            }
            _ => {}
        }
        children.into_iter().try_for_each(|child| self.find_free_univar(child, injective, &bound, seen))
    }

    /// The body of a polytype with fresh variables, and those variables. Any other type is its own
    /// instance. With `rigid`, rows that ended in a universal variable stay fixed, and names are kept.
    pub(crate) fn instance_poly(&mut self, ty: TypeId, rigid: bool) -> (TypeId, Args) {
        let Type::Poly(body, univars) = self.types.get(ty).clone() else { return (ty, Args::new()) };
        let univars: Args = univars.iter().map(|&var| self.types.repr(var)).collect();
        let mut opener = Opener {
            dependent: self.dependent_nodes(&[body], &univars),
            types: &mut self.types,
            level: self.level,
            rigid,
            copies: Copies::default(),
        };
        let vars = opener.copy_all(&univars);
        (opener.copy(body), vars)
    }

    /// The nodes under `roots` in which one of `univars` is free.
    pub(crate) fn dependent_nodes(&self, roots: &[TypeId], univars: &[TypeId]) -> FxHashSet<TypeId> {
        let mut parents: FxHashMap<TypeId, Args> = FxHashMap::default();
        if !univars.is_empty() {
            self.walk(roots, |ty| {
                let binds = |vars: &Args| vars.iter().any(|&var| univars.contains(&self.types.repr(var)));
                if matches!(self.types.get(ty), Type::Poly(_, vars) if binds(vars)) {
                    return false;
                }
                for child in self.types.children(ty) {
                    parents.entry(self.types.repr(child)).or_default().push(ty);
                }
                true
            });
        }
        let (mut dependent, mut stack) = (FxHashSet::default(), univars.to_vec());
        while let Some(ty) = stack.pop() {
            if dependent.insert(ty) {
                stack.extend(parents.remove(&ty).unwrap_or_default());
            }
        }
        dependent
    }

    /// Whether the variables from [`Checker::instance_poly`] are still distinct, and have been generalised.
    pub(crate) fn are_general(&mut self, vars: &[TypeId]) -> bool {
        let mut seen = FxHashSet::default();
        vars.iter().all(|&var| {
            let var = self.expand_head(var);
            self.generalize(var);
            self.types.is_var(var) && self.types.level(var) == GENERIC && seen.insert(var)
        })
    }
}

struct Opener<'a> {
    types: &'a mut Types,
    dependent: FxHashSet<TypeId>,
    level: Level,
    rigid: bool,
    copies: Copies,
}

impl Copier for Opener<'_> {
    fn types(&mut self) -> &mut Types {
        self.types
    }

    fn copy(&mut self, ty: TypeId) -> TypeId {
        let ty = self.types.repr(ty);
        if !self.dependent.contains(&ty) {
            return self.types.instance(ty, self.level, &mut self.copies);
        }
        if let Some(copy) = self.copies.get(ty) {
            return copy;
        }
        let copy = self.types.stub(ty, self.level);
        self.copies.insert(ty, copy);
        let structure = match self.types.get(ty).clone() {
            Type::Univar(name) => Type::Var(name.filter(|_| self.rigid)),
            Type::Variant(row) => Type::Variant(Rc::new(self.row(&self.types.row(&row)))),
            other => self.copy_structure(&other),
        };
        self.types.fill(copy, structure);
        copy
    }
}

impl Opener<'_> {
    fn row(&mut self, row: &Row) -> Row {
        let opened = self.dependent.contains(&self.types.repr(row.more));
        let shared = self.types.is_var(row.more) && self.types.level(row.more) != GENERIC && !row.is_static();
        let more = if row.is_static() && !opened {
            self.types.add(self.level, Type::Nil)
        } else {
            self.copy(row.more)
        };
        let mut copy =
            Row { tags: self.copy_tags(row, shared), more, name: self.copy_name(&row.name), ..row.clone() };
        if opened && !self.rigid {
            copy.fixed = None;
            for (_, tag) in &mut copy.tags {
                if let RowTag::Either(either) = tag {
                    either.matched = false;
                }
            }
        }
        copy
    }
}
