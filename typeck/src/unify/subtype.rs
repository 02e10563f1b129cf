//! Subtyping, for coercions.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::poly::Binders;
use super::rows::{align_methods, align_tags, all_absent};
use super::{Reason, Unified, fail};
use crate::checker::Checker;
use crate::path::Path;
use crate::signature::Variance;
use crate::types::{Args, Flag, Package, Row, RowTag, Type, TypeId};

/// The unifications that make one type a subtype of another.
#[derive(Default)]
pub(crate) struct Obligations {
    equal: Vec<(TypeId, TypeId, Vec<Binders>)>,
    seen: FxHashSet<(TypeId, TypeId)>,
}

/// How an enlarged type differs from the original.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    None,
    Equivalent,
    Larger,
}

/// Where the construction of a subtype pattern is.
#[derive(Clone)]
struct Enlarging {
    positive: bool,
    /// Goes down by one for an expansion when even, and for an object or variant when odd.
    fuel: u32,
    above: Vec<TypeId>,
    /// The self types of the classes being enlarged, and their replacements.
    selves: Vec<(TypeId, TypeId)>,
}

impl Enlarging {
    fn flipped(&self) -> Enlarging {
        Enlarging { positive: !self.positive, ..self.clone() }
    }

    fn entering_row(&self) -> Enlarging {
        let mut next = self.clone();
        if self.fuel % 2 == 1 {
            next.fuel -= 1;
            next.above.drain(..next.above.len() - 1);
        }
        next
    }
}

impl Checker {
    /// Walks both types now, and leaves the unifications to [`Checker::discharge`].
    pub(crate) fn subtype(&mut self, a: TypeId, b: TypeId) -> Obligations {
        let mut obligations = Obligations::default();
        self.operation(|c| c.below(a, b, &mut obligations));
        obligations
    }

    pub(crate) fn discharge(&mut self, obligations: Obligations) -> Unified {
        self.attempt(|c| {
            obligations.equal.into_iter().try_for_each(|(a, b, binders)| {
                c.isolated(|c| {
                    c.unifier.binders = binders;
                    c.solve(a, b)
                })
            })
        })
    }

    fn oblige(&self, a: TypeId, b: TypeId, out: &mut Obligations) {
        out.equal.push((a, b, self.unifier.binders.clone()));
    }

    fn below(&mut self, a: TypeId, b: TypeId, out: &mut Obligations) {
        let (a, b) = (self.types.repr(a), self.types.repr(b));
        if a != b && out.seen.insert((a, b)) {
            let count = out.equal.len();
            if self.decompose(a, b, out).is_err() {
                out.equal.truncate(count);
                self.oblige(a, b, out);
            }
        }
    }

    /// Fails where only equality will do.
    fn decompose(&mut self, a: TypeId, b: TypeId, out: &mut Obligations) -> Unified {
        let (x, y) = (self.types.get(a).clone(), self.types.get(b).clone());
        match (&x, &y) {
            (Type::Var(_), _) | (_, Type::Var(_)) => return fail(Reason::Clash),
            (Type::Constr(p, xs), Type::Constr(q, _)) if p == q && xs.is_empty() => return Ok(()),
            _ => {}
        }
        if let Some(pair) = self.expand_once(a).map(|a| (a, b)).or_else(|| Some((a, self.expand_once(b)?))) {
            self.below(pair.0, pair.1, out);
            return Ok(());
        }
        match (x, y) {
            (Type::Arrow(l, p, r, _), Type::Arrow(m, q, s, _)) if l == m => {
                self.below(q, p, out);
                self.below(r, s, out);
            }
            (Type::Tuple(xs), Type::Tuple(ys)) if xs.len() == ys.len() => {
                xs.into_iter().zip(ys).for_each(|(x, y)| self.below(x, y, out));
            }
            (Type::Constr(p, xs), Type::Constr(q, ys)) if p == q => {
                for (variance, (x, y)) in self.variances(&p, xs.len()).into_iter().zip(xs.into_iter().zip(ys))
                {
                    match (variance.has(Variance::MAY_POS), variance.has(Variance::MAY_NEG)) {
                        (true, true) => self.oblige(x, y, out),
                        (true, false) => self.below(x, y, out),
                        (false, true) => self.below(y, x, out),
                        (false, false) => {}
                    }
                }
            }
            (Type::Constr(..), _) => match self.expand_once_opt(a) {
                Some(expansion) => self.below(expansion, b, out),
                None => return fail(Reason::Clash),
            },
            (Type::Object(f, _), Type::Object(g, _)) => return self.below_fields(f, g, out),
            (Type::Variant(r), Type::Variant(s)) => return self.below_rows(&r, &s, out),
            (Type::Poly(..), Type::Poly(u, vs)) if vs.is_empty() => {
                let (t, _) = self.instance_poly(a, false);
                self.below(t, u, out);
            }
            (Type::Poly(t, us), Type::Poly(u, vs)) => self.under_binders((t, &us), (u, &vs), |c| {
                c.below(t, u, out);
                Ok(())
            })?,
            (Type::Package(p), Type::Package(q)) => return self.below_package((a, &p), (b, &q), out),
            _ => return fail(Reason::Clash),
        }
        Ok(())
    }

    fn variances(&mut self, path: &Path, arity: usize) -> Vec<Variance> {
        self.find_type(path).map_or_else(|| vec![Variance::UNKNOWN; arity], |decl| decl.variance.clone())
    }

    fn below_package(
        &mut self,
        a: (TypeId, &Package),
        b: (TypeId, &Package),
        out: &mut Obligations,
    ) -> Unified {
        let (first, second) = (self.completed_constraints(a, b.1), self.completed_constraints(b, a.1));
        let mut pairs = Vec::new();
        for (x, y) in first.iter().zip(&second) {
            match (x.1, y.1) {
                (Some(x), Some(y)) => pairs.push((x, y)),
                (Some(_), None) => {}
                (None, _) => return fail(Reason::Clash),
            }
        }
        let included = self.same_module_type(&a.1.path, &b.1.path)
            || self.hypothetically(|c| {
                let included =
                    pairs.iter().all(|&(x, y)| c.unify(x, y).is_ok()) && c.includes_package(a.1, b.1);
                if included && !c.includes_package(b.1, a.1) {
                    c.isolated(|c| c.note_coerced_package(&a.1.path));
                }
                included
            });
        pairs.into_iter().for_each(|(x, y)| self.oblige(x, y, out));
        if included { Ok(()) } else { fail(Reason::Clash) }
    }

    fn below_fields(&mut self, a: TypeId, b: TypeId, out: &mut Obligations) -> Unified {
        let (first, second) = (self.types.methods(a), self.types.methods(b));
        if self.types.is_var(first.rest) && self.types.is_var(second.rest) {
            return fail(Reason::Clash);
        }
        let methods = align_methods(&first.methods, &second.methods);
        let forgets_extra = matches!(self.types.get(second.rest), Type::Nil);
        if !forgets_extra && methods.first.is_empty() {
            self.below(first.rest, second.rest, out);
        } else if !forgets_extra {
            let extra = self.field_chain(self.types.level(a), &methods.first, first.rest);
            self.oblige(extra, second.rest, out);
        }
        if !methods.second.is_empty() {
            let rest = self.new_var();
            let extra = self.field_chain(self.types.level(b), &methods.second, rest);
            self.oblige(first.rest, extra, out);
        }
        methods.both.iter().for_each(|(x, y)| self.below(x.ty, y.ty, out));
        Ok(())
    }

    fn below_rows(&mut self, a: &Rc<Row>, b: &Rc<Row>, out: &mut Obligations) -> Unified {
        let (a, b) = (self.types.row(a), self.types.row(b));
        let tags = align_tags(&a, &b);
        let none = |tags: &[_], closed| tags.is_empty() || closed && all_absent(tags);
        let (none_first, none_second) = (none(&tags.first, b.closed), none(&tags.second, a.closed));
        let universal = match (self.types.get(a.more), self.types.get(b.more)) {
            (Type::Constr(p, _), Type::Constr(q, _)) if p == q => {
                self.below(a.more, b.more, out);
                return Ok(());
            }
            (Type::Univar(_), Type::Univar(_)) if a.closed == b.closed && none_first && none_second => true,
            (Type::Univar(_), _) | (_, Type::Univar(_)) => return fail(Reason::Clash),
            _ if a.closed && none_first => false,
            _ => return fail(Reason::Clash),
        };
        if universal {
            self.below(a.more, b.more, out);
        }
        for ((_, x), (_, y)) in &tags.both {
            let fits = match (x, y) {
                (RowTag::Absent, other) => !universal || matches!(other, RowTag::Absent),
                (RowTag::Present(x), RowTag::Present(y)) => x.is_some() == y.is_some(),
                (RowTag::Either(x), RowTag::Present(y)) => !universal && x.constant == y.is_none(),
                (RowTag::Either(x), RowTag::Either(y)) => {
                    let simple = |e: &crate::types::Either| e.args.len() == usize::from(!e.constant);
                    universal && x.constant == y.constant && simple(x) && simple(y)
                }
                _ => false,
            };
            if !fits {
                return fail(Reason::Clash);
            }
            if let ([x, ..], [y, ..]) = (x.args(), y.args()) {
                self.below(*x, *y, out);
            }
        }
        Ok(())
    }

    /// A type whose instances are subtypes of `ty`: the source of a coercion that names none.
    pub(crate) fn enlarge(&mut self, ty: TypeId) -> TypeId {
        let start = Enlarging { positive: true, fuel: 4, above: Vec::new(), selves: Vec::new() };
        self.operation(|c| c.enlarged(ty, &start).0)
    }

    fn enlarged(&mut self, ty: TypeId, at: &Enlarging) -> (TypeId, Change) {
        let ty = self.types.repr(ty);
        let structure = self.types.get(ty).clone();
        if let Some(&(_, replacement)) = at.selves.iter().find(|pair| pair.0 == ty && at.positive) {
            return (replacement, Change::Equivalent);
        }
        if at.fuel > 0
            && let Some(expansion) = self.expand_once(ty)
            && !self
                .types
                .row_variable(expansion)
                .is_some_and(|row| matches!(self.types.get(row), Type::Constr(..)))
        {
            let at = Enlarging { fuel: at.fuel - (1 - at.fuel % 2), ..at.clone() };
            let result =
                self.enlarged_class(ty, expansion, &at).unwrap_or_else(|| self.enlarged(expansion, &at));
            return if result.1 == Change::None { (ty, Change::None) } else { result };
        }
        if at.above.contains(&ty) {
            return (ty, Change::None);
        }
        let mut at = at.clone();
        at.above.push(ty);
        let mut change = Change::None;
        let mut child = |c: &mut Checker, ty, at: &Enlarging| {
            let (ty, own) = c.enlarged(ty, at);
            change = change.max(own);
            ty
        };
        let structure = match structure {
            Type::Nil if at.positive => return (self.new_var(), Change::Larger),
            Type::Arrow(label, param, result, _) => {
                Type::Arrow(label, child(self, param, &at.flipped()), child(self, result, &at), Flag::YES)
            }
            Type::Tuple(items) => Type::Tuple(items.into_iter().map(|ty| child(self, ty, &at)).collect()),
            Type::Constr(path, args) => {
                let variances = self.variances(&path, args.len());
                let args = variances.into_iter().zip(args).map(|(variance, arg)| {
                    match (variance.has(Variance::MAY_POS), variance.has(Variance::MAY_NEG)) {
                        (true, true) => arg,
                        (true, false) => child(self, arg, &at),
                        (false, true) => child(self, arg, &at.flipped()),
                        (false, false) => {
                            let nil = self.new_type(Type::Nil);
                            child(self, nil, &Enlarging { positive: true, ..at.clone() })
                        }
                    }
                });
                Type::Constr(path.clone(), args.collect())
            }
            Type::Variant(row) if self.types.row(&row).is_static() => {
                return (self.enlarged_variant(&self.types.row(&row), &at), Change::Larger);
            }
            Type::Object(fields, _)
                if matches!(self.types.get(self.types.methods(fields).rest), Type::Nil) =>
            {
                Type::Object(child(self, fields, &at.entering_row()), None)
            }
            Type::Field(name, present, ty, rest) => {
                Type::Field(name, present, child(self, ty, &at), child(self, rest, &at))
            }
            Type::Poly(body, vars) => Type::Poly(child(self, body, &at), vars),
            _ => return (ty, Change::None),
        };
        if change == Change::None { (ty, change) } else { (self.new_type(structure), change) }
    }

    fn enlarged_variant(&mut self, row: &Row, at: &Enlarging) -> TypeId {
        let inner = at.entering_row();
        let (mut tags, mut name) = (Vec::new(), row.name.clone());
        for (label, tag) in &row.tags {
            let RowTag::Present(arg) = tag else { continue };
            let arg = arg.map(|arg| self.enlarged(arg, &inner));
            name = name.filter(|_| arg.is_none_or(|arg| arg.1 == Change::None));
            let arg = arg.map(|arg| arg.0);
            let optional = at.positive && (arg.is_none() || at.fuel > 0);
            let tag = match optional {
                true => self.types.new_either(arg.is_none(), arg.into_iter().collect(), false),
                false => RowTag::Present(arg),
            };
            tags.push((*label, tag));
        }
        let more = self.new_var();
        self.new_type(Type::Variant(Rc::new(Row { tags, more, closed: at.positive, fixed: None, name })))
    }

    /// For the type of a class's objects, `#c` with the covariant occurrences of self enlarged too.
    fn enlarged_class(&mut self, ty: TypeId, expansion: TypeId, at: &Enlarging) -> Option<(TypeId, Change)> {
        let (Type::Constr(path, args), Type::Object(..)) =
            (self.types.get(ty).clone(), self.types.get(expansion))
        else {
            return None;
        };
        let open_type = self.find_class_type(&path).filter(|_| at.positive)?.open_type.clone();
        let this = self.substitute(self.level, &open_type.params, open_type.manifest?, &args).ok()?;
        let this = self.types.repr(this);
        let Type::Object(fields, Some(name)) = self.types.get(this).clone() else { return None };
        if name.1.iter().any(|&arg| self.occurs_in(this, arg)) {
            return None;
        }
        self.types.set(this, Type::Var(None));
        let result = self.new_var();
        let mut inner = Enlarging { above: vec![self.types.repr(expansion)], ..at.clone() }.entering_row();
        inner.selves.push((this, result));
        let (fields, change) = self.enlarged(fields, &inner);
        let named = change <= Change::Equivalent && !self.occurs_in(this, fields);
        self.types
            .fill(result, Type::Object(fields, named.then(|| Rc::new((path, Args::from_slice(&name.1))))));
        self.types.link(this, ty);
        Some((result, Change::Larger))
    }
}
