//! The one-way comparisons: equality, and being more general.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::rows::{align_methods, align_tags, all_absent};
use super::{Reason, Side, Unified, fail};
use crate::checker::Checker;
use crate::types::{Args, Copies, Either, Fixed, Flag, GENERIC, Level, Row, RowTag, Type, TypeId};

/// The level of the variables of the less general type, which nothing may instantiate.
const SUBJECT: Level = GENERIC - 1;

enum Relation {
    /// With the pairs of variables met so far, if variables may be renamed.
    Equal(Option<Vec<(TypeId, TypeId)>>),
    /// With whether variables that are not generic may be instantiated.
    MoreGeneral(bool),
}

struct Comparison {
    relation: Relation,
    seen: FxHashSet<(TypeId, TypeId)>,
}

fn require(condition: bool) -> Unified {
    if condition { Ok(()) } else { fail(Reason::Clash) }
}

impl Checker {
    /// With `rename`, the variables of the two lists need only correspond one to one.
    pub(crate) fn equal(&mut self, rename: bool, a: &[TypeId], b: &[TypeId]) -> bool {
        let mut comparison =
            Comparison { relation: Relation::Equal(rename.then(Vec::new)), seen: Default::default() };
        self.attempt(|c| c.isolated(|c| c.relate_all(a, b, &mut comparison))).is_ok()
    }

    /// With `weak`, the variables of `general` that are not generic may be instantiated too.
    pub(crate) fn more_general(&mut self, weak: bool, general: TypeId, specific: TypeId) -> bool {
        self.all_more_general(weak, &[general], &[specific]).is_ok()
    }

    /// As [`Checker::more_general`], for schemes that share variables. A failure gives the position.
    pub(crate) fn all_more_general(
        &mut self,
        weak: bool,
        general: &[TypeId],
        specific: &[TypeId],
    ) -> Result<(), usize> {
        let mut copies = Copies::default();
        let specific: Args =
            specific.iter().map(|&ty| self.types.instance(ty, SUBJECT, &mut copies)).collect();
        copies.clear();
        let general: Args = general.iter().map(|&ty| self.types.instance(ty, GENERIC, &mut copies)).collect();
        let mut comparison = Comparison { relation: Relation::MoreGeneral(weak), seen: Default::default() };
        self.attempt(|c| {
            c.isolated(|c| {
                let mut pairs = general.iter().zip(&specific).enumerate();
                pairs.try_for_each(|(index, (&a, &b))| c.relate(a, b, &mut comparison).map_err(|_| index))
            })
        })
    }

    /// Whether `a` unifies with `b` without any of its own variables being instantiated.
    pub(crate) fn matches(&mut self, a: TypeId, b: TypeId) -> bool {
        self.hypothetically(|c| {
            let mut rows = Vec::new();
            c.walk(&[a], |ty| {
                if let Type::Variant(row) = c.types.get(ty) {
                    rows.push(c.types.row(row));
                }
                true
            });
            for row in rows {
                if c.types.is_var(row.more) && c.types.fixed(&row).is_none() {
                    let level = c.types.level(row.more);
                    let more = c.types.add(level, Type::Var(None));
                    let rigid = Row { tags: Vec::new(), more, fixed: Some(Fixed::Rigid), ..Row::clone(&row) };
                    let rigid = c.types.add(level, Type::Variant(Rc::new(rigid)));
                    c.types.link(row.more, rigid);
                }
            }
            let (variables, mut seen) = (c.free_variables(&[a]), FxHashSet::default());
            c.unify(a, b).is_ok()
                && variables.into_iter().all(|var| {
                    let var = c.expand_head(var);
                    c.types.is_var(var) && seen.insert(var)
                })
        })
    }

    fn relate_all(&mut self, a: &[TypeId], b: &[TypeId], how: &mut Comparison) -> Unified {
        require(a.len() == b.len())?;
        self.nested(|c| a.iter().zip(b).try_for_each(|(&a, &b)| c.relate(a, b, how)))
    }

    fn may_instantiate(&self, ty: TypeId, how: &Comparison) -> bool {
        let Relation::MoreGeneral(weak) = how.relation else { return false };
        let level = self.types.level(ty);
        self.types.is_var(ty) && if weak { level != SUBJECT } else { level == GENERIC }
    }

    fn instantiate(&mut self, var: TypeId, ty: TypeId) -> Unified {
        let level = self.types.level(var);
        let mut ty = ty;
        if level < SUBJECT {
            let captures = self.significant_variables(ty).iter().any(|&v| self.types.level(v) >= SUBJECT);
            require(!captures)?;
            self.check_occurs(self.types.repr(var), ty)?;
            ty = self.types.duplicate(ty);
        }
        if !self.unifier.binders.is_empty() {
            self.check_no_free_univar(ty, false)?;
        }
        self.inherit_bounds(var, ty)?;
        self.types.link(var, ty);
        Ok(())
    }

    fn relate(&mut self, a: TypeId, b: TypeId, how: &mut Comparison) -> Unified {
        let renames = matches!(how.relation, Relation::Equal(Some(_)));
        match (self.types.get(a), self.types.get(b)) {
            _ if !renames && self.types.same(a, b) => return Ok(()),
            (Type::Constr(p, xs), Type::Constr(q, ys)) if xs.is_empty() && ys.is_empty() && p == q => {
                return Ok(());
            }
            _ => {}
        }
        let (a, written, b) = (self.expand_head(a), b, self.expand_head(b));
        if !renames && a == b || !how.seen.insert((a, b)) {
            return Ok(());
        }
        if self.may_instantiate(a, how) {
            return self.instantiate(a, written);
        }
        match (self.types.get(a).clone(), self.types.get(b).clone()) {
            (Type::Var(_), Type::Var(_)) => {
                let Relation::Equal(Some(pairs)) = &mut how.relation else { return fail(Reason::Clash) };
                require(pairs.iter().all(|&(x, y)| (x == a) == (y == b)))?;
                pairs.push((a, b));
                Ok(())
            }
            (Type::Arrow(l, p, r, _), Type::Arrow(m, q, s, _)) if l == m => {
                self.relate_all(&[p, r], &[q, s], how)
            }
            (Type::Tuple(xs), Type::Tuple(ys)) => self.relate_all(&xs, &ys, how),
            (Type::Constr(p, xs), Type::Constr(q, ys)) if p == q => self.relate_all(&xs, &ys, how),
            (Type::Package(p), Type::Package(q)) => {
                self.relate_packages((a, &p), (b, &q), &mut |c, x, y| c.relate(x, y, how))
            }
            (Type::Variant(r), Type::Variant(s)) => match how.relation {
                Relation::Equal(_) => self.equal_rows(&r, &s, how),
                Relation::MoreGeneral(_) => self.more_general_row(&r, &s, how),
            },
            (Type::Object(f, _), Type::Object(g, _)) => self.relate_fields(f, g, how),
            (Type::Field(..), Type::Field(..) | Type::Nil) | (Type::Nil, Type::Field(..)) => {
                self.relate_fields(a, b, how)
            }
            (Type::Nil, Type::Nil) => Ok(()),
            (Type::Poly(t, us), Type::Poly(u, vs)) => {
                self.under_binders((t, &us), (u, &vs), |c| c.relate(t, u, how))
            }
            (Type::Univar(_), Type::Univar(_)) if a == b => Ok(()),
            (Type::Univar(_), Type::Univar(_)) => self.pair_univars(a, b),
            _ => fail(Reason::Clash),
        }
    }

    fn relate_fields(&mut self, a: TypeId, b: TypeId, how: &mut Comparison) -> Unified {
        let (first, second) = (self.types.methods(a), self.types.methods(b));
        let exact = matches!(how.relation, Relation::Equal(_));
        if exact && let Type::Object(fields, _) = self.head(second.rest) {
            return self.relate_fields(a, fields, how);
        }
        let methods = align_methods(&first.methods, &second.methods);
        if let Some(method) = methods.first.first() {
            return fail(Reason::MissingMethod(Side::Second, method.name));
        }
        require(methods.second.is_empty() || self.may_instantiate(first.rest, how))?;
        let rest = self.field_chain(self.types.level(b), &methods.second, second.rest);
        self.relate(first.rest, rest, how)?;
        methods.both.iter().try_for_each(|(x, y)| {
            let (public_x, public_y) = (x.present == Flag::YES, y.present == Flag::YES);
            require(public_x == public_y || public_y && !exact)?;
            self.nested(|c| c.relate(x.ty, y.ty, how))
        })
    }

    fn equal_rows(&mut self, a: &Rc<Row>, b: &Rc<Row>, how: &mut Comparison) -> Unified {
        let (a, b) = (self.types.row(a), self.types.row(b));
        if let Type::Variant(whole) = self.head(b.more) {
            return self.equal_rows(&a, &whole, how);
        }
        let tags = align_tags(&a, &b);
        require(a.closed == b.closed && all_absent(&tags.first) && all_absent(&tags.second))?;
        require(a.closed || tags.first.is_empty() && tags.second.is_empty())?;
        if !a.is_static() {
            self.relate(a.more, b.more, how)?;
        }
        tags.both.iter().try_for_each(|((_, x), (_, y))| match (x, y) {
            (RowTag::Present(_), RowTag::Present(_)) => self.relate_all(x.args(), y.args(), how),
            (RowTag::Absent, RowTag::Absent) => Ok(()),
            (RowTag::Either(e), RowTag::Either(f)) if e.constant == f.constant => {
                match (x.args(), y.args()) {
                    (xs @ [x, ..], ys @ [y, ..]) if xs.len() != ys.len() => {
                        ys.iter().try_for_each(|&y| self.relate(*x, y, how))?;
                        xs.iter().try_for_each(|&x| self.relate(x, *y, how))
                    }
                    (xs, ys) => self.relate_all(xs, ys, how),
                }
            }
            _ => fail(Reason::Clash),
        })
    }

    fn more_general_row(&mut self, a: &Rc<Row>, b: &Rc<Row>, how: &mut Comparison) -> Unified {
        let (a, b) = (self.types.row(a), self.types.row(b));
        if self.types.same(a.more, b.more) {
            return Ok(());
        }
        let flexible = self.may_instantiate(a.more, how) || matches!(self.types.get(a.more), Type::Nil);
        let mut tags = align_tags(&a, &b);
        if b.closed {
            tags.first = self.possible_tags(tags.first, flexible);
            tags.second = self.possible_tags(tags.second, false);
        }
        require(tags.first.is_empty() && (!a.closed || b.closed && tags.second.is_empty()))?;
        match (self.types.get(a.more), self.types.get(b.more)) {
            (Type::Univar(_), Type::Univar(_)) => self.pair_univars(a.more, b.more)?,
            (Type::Univar(_), _) | (_, Type::Univar(_)) => return fail(Reason::Clash),
            _ if self.types.row(&a).is_static() => {}
            _ if flexible => {
                let rest = Row { tags: tags.second, name: None, ..Row::clone(&b) };
                let rest = self.generic(Type::Variant(Rc::new(rest)));
                let level = self.types.level(a.more);
                let mut free = self.free_variables(&[rest]);
                free.extend(Some(b.more).filter(|&more| self.types.is_var(more) && !b.is_static()));
                require(level >= SUBJECT || free.iter().all(|&var| self.types.level(var) < SUBJECT))?;
                self.check_no_free_univar(rest, false)?;
                self.inherit_bounds(a.more, rest)?;
                self.types.link(a.more, rest);
            }
            (Type::Constr(..), Type::Constr(..)) => self.relate(a.more, b.more, how)?,
            _ => return fail(Reason::Clash),
        }
        tags.both.iter().try_for_each(|((_, x), (_, y))| self.more_general_tag(x, y, flexible, how))
    }

    fn more_general_tag(&mut self, a: &RowTag, b: &RowTag, flexible: bool, how: &mut Comparison) -> Unified {
        let (a, b) = (self.types.tag(a), self.types.tag(b));
        match (&a, &b) {
            (RowTag::Present(_), RowTag::Present(_)) => return self.relate_all(a.args(), b.args(), how),
            (RowTag::Absent, RowTag::Absent) => return Ok(()),
            (RowTag::Either(x), RowTag::Either(y)) if x.cell == y.cell => return Ok(()),
            (RowTag::Either(x), RowTag::Either(y)) if !x.constant || y.constant => {
                self.types.decide_tag(x, RowTag::Either(Either { args: Args::new(), ..*y }));
            }
            (RowTag::Either(x), RowTag::Present(arg)) if flexible && x.constant == arg.is_none() => {
                self.types.decide_tag(x, b.clone());
            }
            (RowTag::Either(x), RowTag::Absent) if flexible => {
                self.types.decide_tag(x, RowTag::Absent);
                return Ok(());
            }
            _ => return fail(Reason::Clash),
        }
        match (a.args(), b.args()) {
            (xs, ys @ [y, ..]) if xs.len() != ys.len() => {
                xs.iter().try_for_each(|&x| self.relate(x, *y, how))
            }
            (xs, ys) => self.relate_all(xs, ys, how),
        }
    }
}
