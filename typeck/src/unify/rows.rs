//! Unification of object rows and variant rows.

use std::cmp::Ordering;
use std::rc::Rc;

use mlcc_frontend::Symbol;
use rustc_hash::FxHashMap;

use super::{Reason, Side, Unified, fail};
use crate::checker::Checker;
use crate::types::{Args, Either, Fixed, GENERIC, Name, ObjectField, Row, RowTag, Type, TypeId};

/// A private method that the type of self has while its class is checked, so that it cannot be closed.
pub(crate) const SELF_MARKER: &str = "*self*";

type Tags = Vec<(Symbol, RowTag)>;

/// Two sorted lists, split by name.
pub(super) struct Aligned<T> {
    pub(super) first: Vec<T>,
    pub(super) second: Vec<T>,
    pub(super) both: Vec<(T, T)>,
}

fn align<T: Clone>(mut a: &[T], mut b: &[T], name: impl Fn(&T) -> Symbol) -> Aligned<T> {
    let mut aligned = Aligned { first: Vec::new(), second: Vec::new(), both: Vec::new() };
    while let ([x, xs @ ..], [y, ys @ ..]) = (a, b) {
        let order = name(x).cmp(&name(y));
        match order {
            Ordering::Less => aligned.first.push(x.clone()),
            Ordering::Greater => aligned.second.push(y.clone()),
            Ordering::Equal => aligned.both.push((x.clone(), y.clone())),
        }
        a = if order.is_le() { xs } else { a };
        b = if order.is_ge() { ys } else { b };
    }
    aligned.first.extend_from_slice(a);
    aligned.second.extend_from_slice(b);
    aligned
}

pub(super) fn align_methods(a: &[ObjectField], b: &[ObjectField]) -> Aligned<ObjectField> {
    align(a, b, |method| method.name)
}

pub(super) fn align_tags(a: &Row, b: &Row) -> Aligned<(Symbol, RowTag)> {
    align(&a.tags, &b.tags, |tag| tag.0)
}

pub(super) fn all_absent(tags: &[(Symbol, RowTag)]) -> bool {
    tags.iter().all(|(_, tag)| is_absent(tag))
}

fn is_absent(tag: &RowTag) -> bool {
    matches!(tag, RowTag::Absent)
}

/// The number that stands for a tag at run time.
pub(crate) fn tag_hash(name: Symbol) -> u32 {
    name.as_str().bytes().fold(0u32, |hash, byte| hash.wrapping_mul(223).wrapping_add(byte.into()))
        & 0x7fff_ffff
}

/// One of two rows being unified.
struct Operand {
    more: TypeId,
    fixed: bool,
    side: Side,
}

impl Checker {
    /// Meeting an abbreviation's own constraints takes no equation.
    fn may_use_equations(&self) -> bool {
        self.env.has_equations() && self.unifier.constraint_depth == 0
    }

    pub(super) fn solve_fields(&mut self, a: TypeId, b: TypeId) -> Unified {
        let (first, second) = (self.types.methods(a), self.types.methods(b));
        let aligned = align_methods(&first.methods, &second.methods);
        let (level_a, level_b) = (self.types.level(a), self.types.level(b));
        let rest = match (aligned.first.is_empty(), aligned.second.is_empty()) {
            (true, _) => second.rest,
            (_, true) => first.rest,
            _ => self.types.add(level_a.min(level_b), Type::Var(None)),
        };
        let extra = self.field_chain(level_a, &aligned.first, rest);
        self.solve(extra, second.rest)?;
        let extra = self.field_chain(level_b, &aligned.second, rest);
        self.solve(first.rest, extra)?;
        for (x, y) in aligned.both {
            if !self.types.merge_flags(x.present, y.present) {
                return fail(Reason::MissingMethod(Side::First, x.name));
            }
            if self.may_use_equations() {
                // Whoever holds the row variable sees this method too.
                self.inherit_bounds(rest, x.ty)?;
            }
            self.solve(x.ty, y.ty)?;
        }
        Ok(())
    }

    /// Gathers a variant's tags in its own node, so that the next reader follows no chain.
    pub(super) fn flatten_row(&mut self, ty: TypeId) {
        if let Type::Variant(row) = self.types.get(ty) {
            self.types.set(ty, Type::Variant(self.types.row(row)));
        }
    }

    /// Two of the tags that could not be told apart at run time.
    pub(crate) fn colliding_tags(names: impl Iterator<Item = Symbol>) -> Option<(Symbol, Symbol)> {
        let mut hashes = FxHashMap::default();
        names.into_iter().find_map(|name| {
            hashes.insert(tag_hash(name), name).filter(|&other| other != name).map(|other| (other, name))
        })
    }

    pub(super) fn solve_rows(&mut self, a: &Rc<Row>, b: &Rc<Row>) -> Unified {
        let (a, b) = (self.types.row(a), self.types.row(b));
        if self.known_equal(a.more, b.more) {
            return Ok(());
        }
        let tags = align_tags(&a, &b);
        if !tags.first.is_empty()
            && !tags.second.is_empty()
            && let Some((x, y)) = Self::colliding_tags(tags.first.iter().chain(&tags.second).map(|tag| tag.0))
        {
            return fail(Reason::SameHash(x, y));
        }
        let closed = a.closed || b.closed;
        if closed
            && (b.closed || all_absent(&tags.first))
            && (a.closed || all_absent(&tags.second))
            && tags.both.iter().all(|(x, y)| is_absent(&x.1) || is_absent(&y.1))
        {
            return fail(Reason::NoCommonTag);
        }
        for row in [&a, &b] {
            if self.may_use_equations() && self.types.is_var(row.more) {
                // Whoever holds the row variable sees these arguments too.
                row.argument_types()
                    .into_iter()
                    .try_for_each(|ty| self.lower_to(self.types.level(row.more), ty))?;
            }
        }
        let (fixed_a, fixed_b) = (self.types.fixed(&a), self.types.fixed(&b));
        let (level_a, level_b) = (self.types.level(a.more), self.types.level(b.more));
        let more = match (&fixed_a, &fixed_b) {
            (Some(_), Some(_)) if level_b < level_a => b.more,
            (Some(_), _) => a.more,
            (None, Some(_)) => b.more,
            (None, None) => self.types.add(level_a.min(level_b), Type::Var(None)),
        };
        let first = Operand { more: a.more, fixed: fixed_a.is_some(), side: Side::First };
        let second = Operand { more: b.more, fixed: fixed_b.is_some(), side: Side::Second };
        let fixed = match (fixed_a, fixed_b) {
            (Some(Fixed::Rigid) | None, Some(other)) => Some(other),
            (fixed, _) => fixed,
        };
        let joint = Row { tags: Vec::new(), more, closed, fixed, name: Self::joint_name(&a, &b, &tags) };
        self.extend_row(&second, b.closed, tags.first, &joint)?;
        self.extend_row(&first, a.closed, tags.second, &joint)?;
        for ((name, x), (_, y)) in &tags.both {
            self.solve_tags(*name, (x, &first), (y, &second))?;
        }
        let row = self.types.row(&a);
        if row.is_static() && self.types.is_var(row.more) {
            let nil = self.types.add(self.types.level(row.more), Type::Nil);
            self.types.link(row.more, nil);
        }
        Ok(())
    }

    /// The name of one of the rows, if it still describes their meet.
    fn joint_name(a: &Row, b: &Row, tags: &Aligned<(Symbol, RowTag)>) -> Name {
        let (only_a, only_b) = (!all_absent(&tags.first), !all_absent(&tags.second));
        let keeps_a = tags.both.iter().all(|(x, y)| is_absent(&x.1) || !is_absent(&y.1));
        let keeps_b = tags.both.iter().all(|(x, y)| is_absent(&y.1) || !is_absent(&x.1));
        if a.name.is_some() && (a.closed || !only_b) && (!b.closed || keeps_a && !only_a) {
            a.name.clone()
        } else if (b.closed || !only_a) && (!a.closed || keeps_b && !only_b) {
            b.name.clone()
        } else {
            None
        }
    }

    /// Drops the absent tags and, with `erase`, makes absent those that may be.
    pub(super) fn possible_tags(&mut self, mut tags: Tags, erase: bool) -> Tags {
        tags.retain(|(_, tag)| match self.types.tag(tag) {
            RowTag::Absent => false,
            RowTag::Either(either) if erase && !either.matched => {
                self.types.decide_tag(&either, RowTag::Absent);
                false
            }
            _ => true,
        });
        tags
    }

    fn extend_row(&mut self, row: &Operand, closed: bool, extra: Tags, joint: &Row) -> Unified {
        let extra = if joint.closed { self.possible_tags(extra, closed) } else { extra };
        if !extra.is_empty() && (closed || row.fixed) {
            return fail(Reason::MissingTags(row.side, extra.iter().map(|tag| tag.0).collect()));
        }
        if !row.fixed {
            let ty = self.types.add(GENERIC, Type::Variant(Rc::new(Row { tags: extra, ..joint.clone() })));
            self.inherit_bounds(row.more, ty)?;
            self.types.link(row.more, ty);
        } else if joint.closed && !closed {
            return fail(Reason::FixedRow(row.side));
        } else if self.types.is_var(row.more) {
            self.types.link(row.more, joint.more);
        } else {
            self.solve(row.more, joint.more)?;
        }
        Ok(())
    }

    fn solve_tags(&mut self, name: Symbol, a: (&RowTag, &Operand), b: (&RowTag, &Operand)) -> Unified {
        match (self.types.tag(a.0), self.types.tag(b.0)) {
            (RowTag::Present(Some(x)), RowTag::Present(Some(y))) => self.solve(x, y),
            (RowTag::Present(None), RowTag::Present(None)) | (RowTag::Absent, RowTag::Absent) => Ok(()),
            (RowTag::Either(x), RowTag::Either(y)) if x.cell == y.cell => Ok(()),
            (RowTag::Either(x), RowTag::Either(y)) => self.join_eithers(name, (x, a.1), (y, b.1)),
            (RowTag::Either(either), decided) => self.decide(name, either, a.1, decided, b.1.side),
            (decided, RowTag::Either(either)) => self.decide(name, either, b.1, decided, a.1.side),
            (RowTag::Absent, _) => fail(Reason::MissingTags(Side::First, vec![name])),
            (_, RowTag::Absent) => fail(Reason::MissingTags(Side::Second, vec![name])),
            _ => fail(Reason::TagArguments(name)),
        }
    }

    fn decide(&mut self, name: Symbol, either: Either, row: &Operand, tag: RowTag, other: Side) -> Unified {
        match tag {
            RowTag::Absent if either.matched => return fail(Reason::MissingTags(other, vec![name])),
            RowTag::Present(None) if !either.constant || !either.args.is_empty() => {
                return fail(Reason::TagArguments(name));
            }
            RowTag::Present(Some(_)) if either.constant => return fail(Reason::TagArguments(name)),
            _ if row.fixed => return fail(Reason::FixedRow(row.side)),
            _ => self.types.decide_tag(&either, tag.clone()),
        }
        let RowTag::Present(Some(ty)) = tag else { return Ok(()) };
        self.inherit_bounds(row.more, ty)?;
        either.args.iter().try_for_each(|&arg| match row.side {
            Side::First => self.solve(arg, ty),
            Side::Second => self.solve(ty, arg),
        })
    }

    fn join_eithers(
        &mut self,
        name: Symbol,
        (x, a): (Either, &Operand),
        (y, b): (Either, &Operand),
    ) -> Unified {
        let (constant, matched) = (x.constant || y.constant, x.matched || y.matched);
        let fixed = a.fixed || b.fixed;
        if fixed && !constant && x.args.len() == y.args.len() {
            let joint = self.types.new_either(constant, Args::new(), matched);
            self.types.decide_tag(&x, joint.clone());
            self.types.decide_tag(&y, joint);
            return self.solve_all(&x.args, &y.args);
        }
        let all: Args = x.args.iter().chain(&y.args).copied().collect();
        if let [first, rest @ ..] = &all[..]
            && (matched || fixed)
        {
            if constant {
                return fail(Reason::TagArguments(name));
            }
            rest.iter().try_for_each(|&arg| self.solve(*first, arg))?;
            let (now_x, now_y) = (RowTag::Either(x.clone()), RowTag::Either(y.clone()));
            let unchanged =
                |tag, cell| matches!(self.types.tag(tag), RowTag::Either(now) if now.cell == cell);
            if !unchanged(&now_x, x.cell) || !unchanged(&now_y, y.cell) {
                return self.solve_tags(name, (&now_x, a), (&now_y, b));
            }
        }
        let (universal_x, only_x) = self.new_conjuncts(&x.args, &y.args);
        let (universal_y, only_y) = self.new_conjuncts(&y.args, &x.args);
        match (&universal_x[..], &universal_y[..]) {
            ([], []) => {}
            ([ty, ..], []) | ([], [ty, ..]) => self.check_no_free_univar(*ty, false)?,
            ([first, xs @ ..], ys) => xs.iter().chain(ys).try_for_each(|&ty| self.solve(*first, ty))?,
        }
        only_x.iter().try_for_each(|&ty| self.inherit_bounds(b.more, ty))?;
        only_y.iter().try_for_each(|&ty| self.inherit_bounds(a.more, ty))?;
        if let RowTag::Either(joint) = self.types.new_either(constant, only_y, matched) {
            self.types.decide_tag(&y, RowTag::Either(Either { args: only_x, ..joint }));
            self.types.decide_tag(&x, RowTag::Either(joint));
        }
        Ok(())
    }

    /// Those of `args` that are not in `known`: first the ones with a free universal variable.
    fn new_conjuncts(&mut self, args: &[TypeId], known: &[TypeId]) -> (Args, Args) {
        let (mut universal, mut plain) = (Args::new(), Args::new());
        for &arg in args {
            if known.iter().any(|&other| self.types.same(arg, other)) {
                continue;
            }
            if !self.unifier.binders.is_empty() && self.check_no_free_univar(arg, false).is_err() {
                universal.push(arg);
            } else {
                plain.push(arg);
            }
        }
        (universal, plain)
    }
}
