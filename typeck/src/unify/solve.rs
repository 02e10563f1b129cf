//! Unification.

use super::{Reason, SELF_MARKER, Side, Unified, fail};
use crate::checker::Checker;
use crate::path::Path;
use crate::types::{Flag, Label, Level, Package, Type, TypeId};

/// A type as it was met, and with its head expanded.
#[derive(Clone, Copy)]
pub(super) struct Expanded {
    pub(super) written: TypeId,
    pub(super) head: TypeId,
}

impl Checker {
    /// Makes two types equal, or changes nothing.
    pub(crate) fn unify(&mut self, a: TypeId, b: TypeId) -> Unified {
        if self.types.same(a, b) {
            return Ok(());
        }
        self.attempt(|c| c.solve(a, b))
    }

    pub(super) fn solve(&mut self, a: TypeId, b: TypeId) -> Unified {
        let (a, b) = (self.types.find(a), self.types.find(b));
        if self.known_equal(a, b) {
            return Ok(());
        }
        self.nested(|c| c.solve_distinct(a, b)).map_err(|mut mismatch| {
            mismatch.trace.push((a, b));
            mismatch
        })
    }

    pub(super) fn solve_all(&mut self, a: &[TypeId], b: &[TypeId]) -> Unified {
        if a.len() != b.len() {
            return fail(Reason::Clash);
        }
        a.iter().zip(b).try_for_each(|(&a, &b)| self.solve(a, b))
    }

    pub(super) fn known_equal(&self, a: TypeId, b: TypeId) -> bool {
        let (a, b) = (self.types.repr(a), self.types.repr(b));
        a == b || self.unifier.matching.as_ref().is_some_and(|m| m.assumed.contains(&(a.min(b), a.max(b))))
    }

    fn solve_distinct(&mut self, a: TypeId, b: TypeId) -> Unified {
        match (self.types.get(a), self.types.get(b)) {
            (&Type::Var(first), &Type::Var(second)) => {
                let outer_first = self.types.level(a) < self.types.level(b);
                let name = if outer_first { first.or(second) } else { second.or(first) };
                self.merge(a, b)?;
                if !matches!(self.types.get(a), Type::Var(kept) if *kept == name) {
                    self.types.set(a, Type::Var(name));
                }
                Ok(())
            }
            (Type::Var(_), _) if !self.may_occur(a, b) => self.bind(a, b),
            (_, Type::Var(_)) if !self.may_occur(b, a) => self.bind(b, a),
            (Type::Constr(p, x), Type::Constr(q, y)) if x.is_empty() && y.is_empty() && p == q => {
                self.merge(a, b)
            }
            (Type::Constr(p, x), Type::Constr(q, y)) if self.unifier.constraint_depth > 0 && p == q => {
                // A constraint may mention its own abbreviation, whose expansion would check it again.
                let (x, y) = (x.clone(), y.clone());
                self.attempt(|c| c.merge(a, b).and_then(|()| c.solve_all(&x, &y))).or_else(|_| {
                    self.solve_expanded(Expanded { written: a, head: a }, Expanded { written: b, head: b })
                })
            }
            (Type::Constr(..), Type::Constr(..)) if self.env.has_equations() => self.solve_by_steps(a, b),
            _ => self.solve_expanded(Expanded { written: a, head: a }, Expanded { written: b, head: b }),
        }
    }

    /// Merges two nodes that mean the same. The older one stays, which keeps paths short.
    fn merge(&mut self, a: TypeId, b: TypeId) -> Unified {
        let (newer, older) = (a.max(b), a.min(b));
        self.inherit_bounds(newer, older)?;
        self.types.link(newer, older);
        Ok(())
    }

    fn bind(&mut self, var: TypeId, ty: TypeId) -> Unified {
        if !self.unifier.binders.is_empty() {
            self.check_no_free_univar(ty, false)?;
        }
        self.inherit_bounds(var, ty)?;
        self.types.link(var, ty);
        Ok(())
    }

    /// Expands ordinary abbreviations before equations, in the hope of needing no equation.
    fn solve_by_steps(&mut self, a: TypeId, b: TypeId) -> Unified {
        let (mut x, mut y) = (a, b);
        while let (Type::Constr(p, xs), Type::Constr(q, ys)) = (self.types.get(x), self.types.get(y)) {
            if self.known_equal(x, y) {
                return Ok(());
            }
            if p == q && xs.is_empty() && ys.is_empty() {
                return self.merge(self.types.repr(x), self.types.repr(y));
            }
            let (p, q) = (p.clone(), q.clone());
            let next = if self.expansion_scope(&p) > self.expansion_scope(&q) { &mut y } else { &mut x };
            match self.expand_once(*next) {
                Some(expansion) if !self.types.same(expansion, *next) => *next = expansion,
                _ => break,
            }
        }
        self.solve_expanded(Expanded { written: a, head: x }, Expanded { written: b, head: y })
    }

    fn expansion_scope(&mut self, path: &Path) -> Level {
        match self.find_type(path) {
            Some(decl) if decl.manifest.is_some() => decl.expansion_scope,
            _ => Level::MAX,
        }
    }

    fn solve_expanded(&mut self, mut a: Expanded, mut b: Expanded) -> Unified {
        a.head = self.expand_fully(a.head)?;
        b.head = self.expand_fully(b.head)?;
        let level = self.types.level(a.head).min(self.types.level(b.head));
        let scope = self.types.scope(a.head).max(self.types.scope(b.head));
        for side in [b, a] {
            self.lower_to(level, side.written)?;
            self.restrict_scope(scope, side.written)?;
            // The expansion follows its abbreviation down, unless an equation made it mention newer types.
            if !self.types.same(side.written, side.head) {
                self.lower_to(level, side.head).ok();
            }
        }
        for side in [&mut a, &mut b] {
            side.written = self.types.repr(side.written);
            side.head = self.expand_fully(side.head)?;
        }
        if self.known_equal(a.head, b.head) {
            return Ok(());
        }
        match (self.types.get(a.head).clone(), self.types.get(b.head).clone()) {
            (Type::Univar(_), Type::Univar(_)) => {
                self.pair_univars(a.head, b.head)?;
                self.types.link(a.head, b.head);
                Ok(())
            }
            (Type::Var(_), _) => self.bind_checked(a.head, b),
            (_, Type::Var(_)) => self.bind_checked(b.head, a),
            (Type::Field(..), Type::Field(..)) => self.solve_fields(a.head, b.head),
            (x, y) => self.solve_structures(a, b, x, y),
        }
    }

    fn bind_checked(&mut self, var: TypeId, ty: Expanded) -> Unified {
        self.check_occurs(var, ty.written)?;
        let phantom = self.may_occur(var, ty.written) && !self.may_occur(var, ty.head);
        self.bind(var, if phantom { ty.head } else { ty.written })
    }

    fn solve_structures(&mut self, a: Expanded, b: Expanded, x: Type, y: Type) -> Unified {
        if let Some(matching) = &mut self.unifier.matching {
            matching.assumed.insert((a.head.min(b.head), a.head.max(b.head)));
            return self.solve_under_match(a, b, &x, &y);
        }
        // Merging first is what ends the walk round a cycle. Where there can be none, merging last
        // lets the occurs check see both types whole.
        let cyclic = self.allows_cycles() || matches!(x, Type::Object(..) | Type::Variant(_));
        if cyclic {
            self.merge_structures(a, b);
        }
        self.solve_children(a.head, b.head, &x, &y)?;
        if !cyclic {
            self.merge_structures(a, b);
        }
        Ok(())
    }

    /// Leaves one node for both types, preferring an abbreviation so that it is what gets printed.
    fn merge_structures(&mut self, a: Expanded, b: Expanded) {
        let (x, y) = (self.types.repr(a.head), self.types.repr(b.head));
        let named = |side: Expanded| !self.types.same(side.written, side.head);
        let (from, to) = match (named(a), named(b)) {
            _ if x == y => return,
            (false, false) if x < y && !matches!(self.types.get(x), Type::Object(..)) => {
                return self.types.link(y, x);
            }
            (false, false) => return self.types.link(x, y),
            (true, false) => (y, a),
            (_, true) => (x, b),
        };
        if self.occurs_in(from, to.written) {
            self.types.link(from, to.head);
        } else {
            self.types.link_to_name(from, to.written);
            if !self.unifier.expansions.is_empty() {
                self.unifier.renamed.insert(from, to.head);
            }
        }
    }

    pub(super) fn solve_children(&mut self, a: TypeId, b: TypeId, x: &Type, y: &Type) -> Unified {
        match (x, y) {
            (&Type::Arrow(l, p, r, known), &Type::Arrow(m, q, s, other)) if self.labels_agree(l, m) => {
                self.solve(p, q)?;
                self.solve(r, s)?;
                self.types.merge_flags(known, other);
                Ok(())
            }
            (Type::Tuple(xs), Type::Tuple(ys)) => self.solve_all(xs, ys),
            (Type::Constr(p, xs), Type::Constr(q, ys)) if p == q => self.solve_all(xs, ys),
            (Type::Object(f, first), Type::Object(g, second)) => {
                self.solve_fields(*f, *g)?;
                let is_row = |ty| matches!(self.types.get(ty), Type::Var(_) | Type::Univar(_) | Type::Nil);
                let holds =
                    second.as_ref().is_some_and(|name| name.1.first().is_some_and(|&row| is_row(row)));
                let name = if holds { second } else { first };
                if (first.is_some() || second.is_some())
                    && let &Type::Object(fields, _) = self.types.get(b)
                {
                    self.types.set(b, Type::Object(fields, name.clone()));
                }
                Ok(())
            }
            (Type::Variant(r), Type::Variant(s)) => {
                self.solve_rows(r, s)?;
                self.flatten_row(a);
                Ok(())
            }
            (&Type::Field(name, present, _, rest), Type::Nil) => {
                self.hide(name, present, rest, b, Side::Second)
            }
            (Type::Nil, &Type::Field(name, present, _, rest)) => {
                self.hide(name, present, rest, a, Side::First)
            }
            (Type::Nil, Type::Nil) => Ok(()),
            (Type::Poly(t, us), Type::Poly(u, vs)) => {
                self.under_binders((*t, us), (*u, vs), |c| c.solve(*t, *u))
            }
            (Type::Package(p), Type::Package(q)) => {
                self.relate_packages((a, p), (b, q), &mut |c, x, y| c.solve(x, y))
            }
            _ => fail(Reason::Clash),
        }
    }

    /// A match may be compiled where labels are ignored, so it cannot tell types apart by them.
    fn labels_agree(&self, a: Label, b: Label) -> bool {
        let optional = |label| matches!(label, Label::Optional(_));
        a == b || self.unifier.matching.is_some() && !optional(a) && !optional(b)
    }

    /// Closes an object type at a private method.
    fn hide(
        &mut self,
        name: mlcc_frontend::Symbol,
        present: Flag,
        rest: TypeId,
        nil: TypeId,
        side: Side,
    ) -> Unified {
        if name == SELF_MARKER && self.types.flag(present) != Flag::NO {
            return fail(Reason::SelfEscape);
        }
        if !self.types.merge_flags(present, Flag::NO) {
            return fail(Reason::MissingMethod(side, name));
        }
        self.solve(rest, nil)
    }

    /// The constraints of a package, with those of `other` that its module type already fixes.
    pub(super) fn completed_constraints(
        &mut self,
        (ty, package): (TypeId, &Package),
        other: &Package,
    ) -> Vec<(Vec<mlcc_frontend::Symbol>, Option<TypeId>)> {
        let mut all: Vec<_> =
            package.constraints.iter().map(|(name, ty)| (name.clone(), Some(*ty))).collect();
        for (name, _) in &other.constraints {
            if !all.iter().any(|(known, _)| known == name) {
                let decl = self.package_constraint_type(&package.path, name);
                let decl = decl.filter(|decl| decl.params.is_empty() && decl.is_abstract() && !decl.private);
                let level = self.types.level(ty);
                let manifest = decl.and_then(|decl| decl.manifest);
                let instance = manifest.map(|ty| self.types.instance(ty, level, &mut Default::default()));
                all.push((name.clone(), instance));
            }
        }
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all
    }

    pub(super) fn same_module_type(&mut self, a: &Path, b: &Path) -> bool {
        a == b || self.normalize_module_type_path(a) == self.normalize_module_type_path(b)
    }

    pub(super) fn relate_packages(
        &mut self,
        a: (TypeId, &Package),
        b: (TypeId, &Package),
        relate: &mut dyn FnMut(&mut Checker, TypeId, TypeId) -> Unified,
    ) -> Unified {
        let (first, second) = (self.completed_constraints(a, b.1), self.completed_constraints(b, a.1));
        for pair in first.iter().zip(&second) {
            let (&(_, Some(x)), &(_, Some(y))) = pair else { return fail(Reason::Clash) };
            relate(self, x, y)?;
        }
        let equivalent = self.same_module_type(&a.1.path, &b.1.path)
            || self.includes_package(a.1, b.1) && self.includes_package(b.1, a.1);
        if equivalent { Ok(()) } else { fail(Reason::Clash) }
    }

    pub(super) fn includes_package(&mut self, a: &Package, b: &Package) -> bool {
        self.isolated(|c| c.package_subtype(&a.path, &a.constraints, &b.path, &b.constraints))
    }
}
