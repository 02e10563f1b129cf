//! Matching a GADT constructor: unification that learns local equations, and the test of whether two
//! types could ever be equal. See Garrigue and Rémy, "Ambivalent types for principal type inference
//! with GADTs".

use std::rc::Rc;

use mlcc_frontend::{Span, Symbol};
use rustc_hash::FxHashSet;

use super::rows::{align_methods, align_tags};
use super::solve::Expanded;
use super::{Matching, Reason, Unified, fail};
use crate::checker::Checker;
use crate::path::{Ident, Path};
use crate::predef::Predef;
use crate::signature::{Arguments, FieldDecl, TypeDecl, TypeKind, Variance};
use crate::tree::Refinement;
use crate::types::{Args, Fixed, Flag, Label, Level, Row, RowTag, Type, TypeId};

type Pairs = FxHashSet<(TypeId, TypeId)>;

/// Whether no other name can turn out to mean the same type.
fn is_unique(path: &Path, decl: &TypeDecl) -> bool {
    path.as_ident().is_some() && !decl.is_newtype
}

impl Checker {
    pub(crate) fn local_type_decl(span: Span) -> TypeDecl {
        TypeDecl { is_newtype: true, ..TypeDecl::new(Vec::new(), span) }
    }

    /// Declares an abstract type that has no name in the source.
    pub(crate) fn new_existential(&mut self, name: &str, scope: Level, span: Span) -> Ident {
        let ident = Ident::scoped(Symbol::intern(name), scope);
        self.env.declare_type(ident, Rc::new(Self::local_type_decl(span)));
        ident
    }

    /// Unifies a constructor's result with the scrutinee's type, adding equations to the environment.
    pub(crate) fn unify_gadt(
        &mut self,
        result: TypeId,
        scrutinee: TypeId,
        scope: Level,
    ) -> Unified<Refinement> {
        if !self.unifier.allow_cycles
            && !self.free_variables(&[scrutinee]).is_empty()
            && self.unify(result, scrutinee).is_ok()
        {
            return Ok(Refinement::default());
        }
        let (assumed, learnt) = Default::default();
        let matching = Matching { scope, may_add_equations: true, assume_injective: true, assumed, learnt };
        let outer = self.unifier.matching.replace(matching);
        let outcome = self.unify(result, scrutinee);
        let matching = std::mem::replace(&mut self.unifier.matching, outer);
        outcome.map(|()| matching.map(|matching| matching.learnt).unwrap_or_default())
    }

    fn with_matching(
        &mut self,
        may_add_equations: bool,
        body: impl FnOnce(&mut Checker) -> Unified,
    ) -> Unified {
        let swap = |c: &mut Checker, flags: (bool, bool)| {
            c.unifier.matching.as_mut().map_or(flags, |m| {
                let old = (m.may_add_equations, m.assume_injective);
                (m.may_add_equations, m.assume_injective) = flags;
                old
            })
        };
        let saved = swap(self, (may_add_equations, false));
        let result = body(self);
        swap(self, saved);
        result
    }

    pub(super) fn solve_under_match(&mut self, a: Expanded, b: Expanded, x: &Type, y: &Type) -> Unified {
        let Some(Matching { may_add_equations: learn, assume_injective, .. }) = self.unifier.matching else {
            return self.solve_children(a.head, b.head, x, y);
        };
        match (x, y) {
            (Type::Constr(p, xs), Type::Constr(q, ys)) if p == q => {
                if !learn || assume_injective || p.as_ident().is_some() || self.names_datatype(&[a, b]) {
                    self.with_matching(learn, |c| c.solve_all(xs, ys))
                } else {
                    self.solve_injective(p, xs, ys)
                }
            }
            (Type::Constr(..), _) | (_, Type::Constr(..)) => {
                match (self.refinable(x).filter(|_| learn), self.refinable(y).filter(|_| learn)) {
                    (Some(p), Some(q)) if p.scope() > q.scope() => self.add_equation(p, b.head),
                    (_, Some(q)) => self.reify(a.head).and_then(|()| self.add_equation(q, a.head)),
                    (Some(p), None) => self.reify(b.head).and_then(|()| self.add_equation(p, b.head)),
                    (None, None) => self.assume_equal(a.head, b.head, learn),
                }
            }
            (Type::Variant(_), Type::Variant(_)) => self
                .attempt(|c| c.solve_children(a.head, b.head, x, y))
                .or_else(|_| self.assume_equal(a.head, b.head, learn)),
            (Type::Package(p), Type::Package(q)) if !self.same_module_type(&p.path, &q.path) => self
                .attempt(|c| c.solve_children(a.head, b.head, x, y))
                .or_else(|_| self.assume_equal(a.head, b.head, false)),
            _ => self.solve_children(a.head, b.head, x, y),
        }
    }

    fn names_datatype(&mut self, types: &[Expanded]) -> bool {
        types.iter().flat_map(|ty| [ty.head, ty.written]).any(|mut ty| {
            while let Type::Constr(path, _) = self.types.get(ty).clone() {
                if self.find_type(&path).is_some_and(|decl| !decl.is_abstract()) {
                    return true;
                }
                let Some(expansion) = self.expand_once(ty) else { break };
                ty = expansion;
            }
            false
        })
    }

    /// Equal applications of an abstract type say nothing of the arguments in which it is not injective.
    fn solve_injective(&mut self, path: &Path, xs: &[TypeId], ys: &[TypeId]) -> Unified {
        let decl = self.find_type(path);
        for (index, (&x, &y)) in xs.iter().zip(ys).enumerate() {
            if decl.as_ref().is_some_and(|decl| decl.variance[index].has(Variance::INJECTIVE)) {
                self.solve(x, y)?;
            } else {
                self.reify(x)?;
                self.reify(y)?;
            }
        }
        Ok(())
    }

    fn refinable(&mut self, ty: &Type) -> Option<Path> {
        let Type::Constr(path, args) = ty else { return None };
        let decl = self.find_type(path).filter(|_| args.is_empty())?;
        let open = decl.is_abstract() && !decl.private && decl.manifest.is_none() && !is_unique(path, &decl);
        open.then(|| path.clone())
    }

    /// Goes on without learning anything, unless the types are certainly different.
    fn assume_equal(&mut self, a: TypeId, b: TypeId, check: bool) -> Unified {
        self.reify(a)?;
        self.reify(b)?;
        if check { self.compatible(a, b, &mut Pairs::default()) } else { Ok(()) }
    }

    /// Turns the variables of a type into fresh abstract types.
    fn reify(&mut self, ty: TypeId) -> Unified {
        let Some(Matching { scope, .. }) = self.unifier.matching else { return Ok(()) };
        let mut rows = Vec::new();
        self.walk(&[ty], |ty| {
            if let Type::Variant(row) = self.types.get(ty) {
                rows.push(self.types.row(row));
            }
            true
        });
        for var in self.free_variables(&[ty]) {
            let name = match self.types.get(var) {
                Type::Var(Some(name)) => format!("$'{name}"),
                _ => {
                    format!("${}", self.unifier.matching.as_ref().map_or(0, |m| m.learnt.existentials.len()))
                }
            };
            let ident = self.new_existential(&name, scope, Span::NONE);
            let level = self.types.level(var);
            if level < scope {
                return fail(Reason::Escape(ident.into()));
            }
            let mut rigid = self.types.add(level, Type::Constr(ident.into(), Args::new()));
            if let Some(row) = rows.iter().find(|row| self.types.same(row.more, var) && row.fixed.is_none()) {
                let (fixed, name) = (Some(Fixed::Reified(ident.into())), row.name.clone());
                let row = Row { tags: Vec::new(), more: rigid, closed: row.closed, fixed, name };
                rigid = self.types.add(level, Type::Variant(Rc::new(row)));
            }
            self.types.link(var, rigid);
            self.unifier.matching.iter_mut().for_each(|m| m.learnt.existentials.push(ident));
        }
        Ok(())
    }

    fn add_equation(&mut self, path: Path, ty: TypeId) -> Unified {
        if !self.unifier.binders.is_empty() && self.check_no_free_univar(ty, false).is_err() {
            return self.check_no_free_univar(ty, true);
        }
        if self.mentions(&path, ty, false, &mut FxHashSet::default()) {
            return Ok(());
        }
        let Some(matching) = &mut self.unifier.matching else { return Ok(()) };
        let ty = self.types.duplicate(ty);
        matching.learnt.equations.push((path.clone(), ty));
        let expansion_scope = matching.scope.max(path.scope());
        let decl = TypeDecl { manifest: Some(ty), expansion_scope, ..Self::local_type_decl(Span::NONE) };
        self.env.add_equation(path, Rc::new(decl));
        self.unifier.expansions.clear();
        Ok(())
    }

    /// Whether equating `path` with `ty` would make a forbidden cycle.
    fn mentions(
        &mut self,
        path: &Path,
        ty: TypeId,
        strict: bool,
        seen: &mut FxHashSet<(TypeId, bool)>,
    ) -> bool {
        if !seen.insert((self.types.repr(ty), strict)) {
            return false;
        }
        let cycles = self.allows_cycles() && !strict;
        match self.types.get(ty).clone() {
            Type::Constr(other, _) if other == *path => true,
            Type::Constr(other, _) if cycles && self.is_contractive(&other) => false,
            Type::Constr(other, args) => {
                if let Some(expansion) = self.expand_once_opt(ty) {
                    return self.mentions(path, expansion, strict, seen);
                }
                let params = self.find_type(&other).map(|decl| decl.params.clone()).unwrap_or_default();
                args.iter().enumerate().any(|(index, &arg)| {
                    let constrained = params.get(index).is_some_and(|&param| !self.types.is_var(param));
                    self.mentions(path, arg, strict || constrained, seen)
                })
            }
            Type::Object(..) | Type::Variant(_) if !strict => false,
            _ => {
                !cycles && self.types.children(ty).into_iter().any(|ty| self.mentions(path, ty, strict, seen))
            }
        }
    }

    /// Whether some instantiation and some equations could make two types equal.
    pub(crate) fn could_be_equal(&mut self, a: TypeId, b: TypeId) -> bool {
        self.operation(|c| c.compatible(a, b, &mut Pairs::default())).is_ok()
    }

    fn all_compatible(&mut self, a: &[TypeId], b: &[TypeId], seen: &mut Pairs) -> Unified {
        if a.len() != b.len() {
            return fail(Reason::Clash);
        }
        a.iter().zip(b).try_for_each(|(&a, &b)| self.compatible(a, b, seen))
    }

    fn compatible(&mut self, a: TypeId, b: TypeId, seen: &mut Pairs) -> Unified {
        if matches!((self.types.get(a), self.types.get(b)),
            (Type::Constr(p, xs), Type::Constr(q, _)) if p == q && xs.is_empty())
        {
            return Ok(());
        }
        let (a, b) = (self.expand_head_opt(a), self.expand_head_opt(b));
        if a == b || !seen.insert((a, b)) {
            return Ok(());
        }
        let optional = |label| matches!(label, Label::Optional(_));
        match (self.types.get(a).clone(), self.types.get(b).clone()) {
            (Type::Var(_), _) | (_, Type::Var(_)) | (Type::Package(_), Type::Package(_)) => Ok(()),
            (Type::Nil, Type::Nil) => Ok(()),
            (Type::Arrow(l, p, r, _), Type::Arrow(m, q, s, _)) if l == m || !optional(l) && !optional(m) => {
                self.all_compatible(&[p, r], &[q, s], seen)
            }
            (Type::Tuple(xs), Type::Tuple(ys)) => self.all_compatible(&xs, &ys, seen),
            (Type::Constr(p, xs), Type::Constr(q, ys)) => {
                self.compatible_declarations((&p, &xs), (&q, &ys), seen)
            }
            (Type::Constr(path, args), _) => self.could_stand_for(&path, &args, b),
            (_, Type::Constr(path, args)) => self.could_stand_for(&path, &args, a),
            (Type::Variant(r), Type::Variant(s)) => self.compatible_rows(&r, &s, seen),
            (Type::Object(f, _), Type::Object(g, _)) => self.compatible_fields(f, g, seen),
            (Type::Field(..), Type::Field(..)) => self.compatible_fields(a, b, seen),
            (Type::Poly(t, us), Type::Poly(u, vs)) => {
                self.under_binders((t, &us), (u, &vs), |c| c.compatible(t, u, seen))
            }
            (Type::Univar(_), Type::Univar(_)) => self.pair_univars(a, b),
            _ => fail(Reason::Clash),
        }
    }

    fn could_stand_for(&mut self, path: &Path, args: &[TypeId], structure: TypeId) -> Unified {
        if args.is_empty() {
            self.check_no_free_univar(structure, true)?;
        }
        match self.find_type(path) {
            Some(decl) if is_unique(path, &decl) || !decl.is_abstract() => fail(Reason::Clash),
            _ => Ok(()),
        }
    }

    fn compatible_declarations(
        &mut self,
        (p, xs): (&Path, &[TypeId]),
        (q, ys): (&Path, &[TypeId]),
        seen: &mut Pairs,
    ) -> Unified {
        let (Some(d), Some(e)) = (self.find_type(p), self.find_type(q)) else { return Ok(()) };
        let is_text = |path| matches!(Predef::of(path), Some(Predef::String | Predef::Bytes));
        if p == q || is_text(p) && is_text(q) {
            let mut injective =
                d.variance.iter().zip(xs.iter().zip(ys)).filter(|p| p.0.has(Variance::INJECTIVE));
            return injective.try_for_each(|(_, (&x, &y))| self.compatible(x, y, seen));
        }
        let (unique_p, unique_q) = (is_unique(p, &d), is_unique(q, &e));
        match (&d.kind, &e.kind) {
            _ if unique_p && unique_q => fail(Reason::Clash),
            (TypeKind::Abstract, TypeKind::Abstract) => Ok(()),
            (TypeKind::Abstract, _) if !unique_p => Ok(()),
            (_, TypeKind::Abstract) if !unique_q => Ok(()),
            (TypeKind::Open, TypeKind::Open) => self.all_compatible(xs, ys, seen),
            (TypeKind::Record(f, r), TypeKind::Record(g, s)) if r == s => {
                self.all_compatible(xs, ys, seen)?;
                self.compatible_records(f, g, seen)
            }
            (TypeKind::Variant(cs), TypeKind::Variant(ds))
                if d.unboxed == e.unboxed && cs.len() == ds.len() =>
            {
                self.all_compatible(xs, ys, seen)?;
                cs.iter().zip(ds).try_for_each(|(c, d)| {
                    self.all_compatible(c.result.as_slice(), d.result.as_slice(), seen)?;
                    match (&c.args, &d.args) {
                        _ if c.name != d.name => fail(Reason::Clash),
                        (Arguments::Tuple(xs), Arguments::Tuple(ys)) => self.all_compatible(xs, ys, seen),
                        (Arguments::Record(f), Arguments::Record(g)) => self.compatible_records(f, g, seen),
                        _ => fail(Reason::Clash),
                    }
                })
            }
            _ => fail(Reason::Clash),
        }
    }

    fn compatible_records(&mut self, a: &[FieldDecl], b: &[FieldDecl], seen: &mut Pairs) -> Unified {
        if a.len() != b.len() || a.iter().zip(b).any(|(f, g)| f.name != g.name || f.mutable != g.mutable) {
            return fail(Reason::Clash);
        }
        a.iter().zip(b).try_for_each(|(f, g)| self.compatible(f.ty, g.ty, seen))
    }

    fn compatible_fields(&mut self, a: TypeId, b: TypeId, seen: &mut Pairs) -> Unified {
        let (a, b) = (self.types.methods(a), self.types.methods(b));
        let methods = align_methods(&a.methods, &b.methods);
        for (extra, rest) in [(&methods.first, b.rest), (&methods.second, a.rest)] {
            if matches!(self.types.get(rest), Type::Nil)
                && extra.iter().any(|method| method.present == Flag::YES)
            {
                return fail(Reason::Clash);
            }
        }
        self.compatible(a.rest, b.rest, seen)?;
        methods.both.iter().try_for_each(|(x, y)| self.compatible(x.ty, y.ty, seen))
    }

    fn compatible_rows(&mut self, a: &Rc<Row>, b: &Rc<Row>, seen: &mut Pairs) -> Unified {
        let (a, b) = (self.types.row(a), self.types.row(b));
        let tags = align_tags(&a, &b);
        let required = |tags: &[(Symbol, RowTag)]| tags.iter().any(|tag| matches!(tag.1, RowTag::Present(_)));
        if a.closed && required(&tags.second) || b.closed && required(&tags.first) {
            return fail(Reason::Clash);
        }
        tags.both.iter().try_for_each(|((name, x), (_, y))| match (x, y) {
            (RowTag::Present(arg), other) | (other, RowTag::Present(arg)) => {
                let constant = matches!(other, RowTag::Present(None))
                    || matches!(other, RowTag::Either(either) if either.constant);
                match arg {
                    _ if matches!(other, RowTag::Absent) => fail(Reason::TagArguments(*name)),
                    None if other.args().is_empty() => Ok(()),
                    Some(arg) if !constant => {
                        other.args().iter().try_for_each(|&ty| self.compatible(*arg, ty, seen))
                    }
                    _ => fail(Reason::TagArguments(*name)),
                }
            }
            _ => Ok(()),
        })
    }
}
