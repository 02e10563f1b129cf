//! Inference of variance and injectivity, and the check of their annotations.

use mlcc_frontend::{Diagnostic, Span, ast};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Member;
use crate::checker::{Checked, Checker};
use crate::signature::{Arguments, TypeDecl, TypeKind, Variance as V};
use crate::types::{RowTag, Type, TypeId};

/// The annotations on a parameter.
#[derive(Clone, Copy, Default)]
pub(crate) struct Required {
    pub covariant: bool,
    pub contravariant: bool,
    pub injective: bool,
}

impl Required {
    pub fn of(params: &[ast::TypeParam]) -> Vec<Required> {
        let one = |param: &ast::TypeParam| Required {
            covariant: param.variance == ast::Variance::Covariant,
            contravariant: param.variance == ast::Variance::Contravariant,
            injective: param.injective,
        };
        params.iter().map(one).collect()
    }

    /// The positions where the parameter is allowed.
    fn allowed(self) -> V {
        V::NONE.with(V::MAY_POS, !self.contravariant).with(V::MAY_NEG | V::MAY_WEAK, !self.covariant)
    }

    /// The variance of a parameter that certainly occurs wherever it is allowed.
    fn exact(self) -> V {
        match (self.covariant, self.contravariant) {
            (true, _) => V::COVARIANT,
            (_, true) => V::COVARIANT.conjugate(),
            _ => V::FULL,
        }
    }
}

/// The variance of an abstract type with these annotations.
pub(crate) fn declared_variance(required: &[Required]) -> Vec<V> {
    required.iter().map(|param| param.allowed().with(V::INJECTIVE, param.injective)).collect()
}

/// The variance of a position `inner` inside a position `outer`.
fn compose(outer: V, inner: V) -> V {
    let certain = outer.has(V::POS) || outer.has(V::NEG);
    if outer.has(V::INV) && inner.has(V::INJECTIVE) || certain && inner.has(V::INV) {
        return V::FULL;
    }
    let alike = |a, b| outer.has(a) && inner.has(a) || outer.has(b) && inner.has(b);
    let unlike = |a, b| outer.has(a) && inner.has(b) || outer.has(b) && inner.has(a);
    let weak = outer.has(V::MAY_WEAK) && inner != V::NONE || outer != V::NONE && inner.has(V::MAY_WEAK);
    V::NONE
        .with(V::MAY_POS, alike(V::MAY_POS, V::MAY_NEG))
        .with(V::MAY_NEG, unlike(V::MAY_POS, V::MAY_NEG))
        .with(V::MAY_WEAK, weak)
        .with(V::INJECTIVE, outer.has(V::INJECTIVE) && inner.has(V::INJECTIVE))
        .with(V::POS, alike(V::POS, V::NEG))
        .with(V::NEG, unlike(V::POS, V::NEG))
}

fn describe(variance: V) -> &'static str {
    match (variance.has(V::MAY_POS), variance.has(V::MAY_NEG)) {
        (true, true) => "invariant",
        (true, false) => "covariant",
        (false, true) => "contravariant",
        (false, false) => "unrestricted",
    }
}

/// The positions in which each node has been met.
#[derive(Default)]
struct Occurrences(FxHashMap<TypeId, V>);

impl Occurrences {
    fn of(&self, c: &Checker, ty: TypeId) -> V {
        self.0.get(&c.types.repr(ty)).copied().unwrap_or_default()
    }

    fn add(&mut self, c: &mut Checker, position: V, ty: TypeId) {
        let known = self.0.entry(c.types.repr(ty)).or_default();
        if known.has(position) {
            return;
        }
        *known = *known | position;
        let position = *known;
        match c.types.get(ty).clone() {
            Type::Arrow(_, param, result, _) => {
                self.add(c, position.conjugate(), param);
                self.add(c, position, result);
            }
            Type::Constr(path, args) if !args.is_empty() => {
                let decl = c.find_type(&path);
                for (index, &arg) in args.iter().enumerate() {
                    let inner = decl.as_ref().and_then(|decl| decl.variance.get(index));
                    self.add(c, inner.map_or(V::UNKNOWN, |&inner| compose(position, inner)), arg);
                }
            }
            Type::Object(body, _) | Type::Poly(body, _) => self.add(c, position, body),
            Type::Variant(row) => {
                let row = c.types.row(&row);
                for (_, tag) in &row.tags {
                    let position =
                        if matches!(tag, RowTag::Either(_)) { position & V::UNKNOWN } else { position };
                    tag.args().iter().for_each(|&arg| self.add(c, position, arg));
                }
                self.add(c, position, row.more);
            }
            Type::Package(package) => {
                package.constraints.iter().for_each(|&(_, ty)| self.add(c, compose(position, V::FULL), ty));
            }
            _ => c.types.children(ty).into_iter().for_each(|child| self.add(c, position, child)),
        }
    }

    /// Whether the definition determines every variable of a constrained parameter.
    fn determines(&self, c: &mut Checker, ty: TypeId, seen: &mut FxHashSet<TypeId>) -> bool {
        if !seen.insert(c.types.repr(ty)) || self.of(c, ty).has(V::INJECTIVE) {
            return true;
        }
        if c.types.is_var(ty) {
            return false;
        }
        let before = seen.clone();
        if c.types.children(ty).into_iter().all(|child| self.determines(c, child, seen)) {
            return true;
        }
        *seen = before;
        let expansion = c.expand_head_opt(ty);
        !c.types.same(ty, expansion) && self.determines(c, expansion, seen)
    }
}

/// The types in a definition, each with whether it is mutable.
type Parts = Vec<(bool, TypeId)>;

fn parts_of(args: &Arguments) -> Parts {
    match args {
        Arguments::Tuple(types) => types.iter().map(|&ty| (false, ty)).collect(),
        Arguments::Record(fields) => fields.iter().map(|field| (field.mutable, field.ty)).collect(),
    }
}

/// One definition, or one constructor of a GADT.
struct Subject<'a> {
    params: &'a [TypeId],
    required: &'a [Required],
    concrete: bool,
    /// Whether the annotations decide the variance, rather than only being checked.
    rigid: bool,
    /// Where to report that an annotation is wrong, if they are to be checked.
    check: Option<Span>,
}

impl Checker {
    pub(super) fn group_variance(&mut self, members: &mut [Member]) -> Checked<()> {
        if members.iter().all(|member| member.decl.params.is_empty() && !has_gadt(&member.decl)) {
            return Ok(());
        }
        for member in members.iter_mut() {
            member.decl.variance.fill(V::NONE);
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.declare_members(members);
            for member in members.iter_mut() {
                let found = self.decl_variance(&member.decl, &Required::of(&member.source.params), None)?;
                for (known, found) in member.decl.variance.iter_mut().zip(found) {
                    changed |= !known.has(found);
                    *known = *known | found;
                }
            }
        }
        for member in members.iter() {
            self.decl_variance(&member.decl, &Required::of(&member.source.params), Some(member.source.span))?;
        }
        Ok(())
    }

    /// The variance of each parameter, given that of the types in the environment.
    pub(crate) fn decl_variance(
        &mut self,
        decl: &TypeDecl,
        required: &[Required],
        check: Option<Span>,
    ) -> Checked<Vec<V>> {
        let concrete = !decl.is_abstract();
        if decl.manifest.is_none() && matches!(decl.kind, TypeKind::Abstract | TypeKind::Open) {
            let injective = V::NONE.with(V::INJECTIVE, concrete);
            return Ok(declared_variance(required).into_iter().map(|v| v | injective).collect());
        }
        let subject = Subject { params: &decl.params, required, concrete, rigid: decl.private, check };
        let mut parts: Parts = decl.manifest.map(|ty| (false, ty)).into_iter().collect();
        let mut found = match &decl.kind {
            TypeKind::Variant(cases) if has_gadt(decl) => {
                let mut all = self.subject_variance(&Subject { rigid: true, ..subject }, &parts)?;
                for case in cases {
                    let one =
                        self.constructor_variance(&decl.params, &case.args, case.result, required, check)?;
                    all.iter_mut().zip(one).for_each(|(all, one)| *all = *all | one);
                }
                all
            }
            kind => {
                match kind {
                    TypeKind::Variant(cases) => {
                        parts.extend(cases.iter().flat_map(|case| parts_of(&case.args)))
                    }
                    TypeKind::Record(fields, _) => parts.extend(fields.iter().map(|f| (f.mutable, f.ty))),
                    TypeKind::Abstract | TypeKind::Open => {}
                }
                self.subject_variance(&subject, &parts)?
            }
        };
        if concrete {
            found.iter_mut().for_each(|v| *v = v.with(V::MAY_WEAK, v.has(V::MAY_WEAK | V::MAY_NEG)));
        }
        Ok(found)
    }

    pub(super) fn constructor_variance(
        &mut self,
        params: &[TypeId],
        args: &Arguments,
        result: Option<TypeId>,
        required: &[Required],
        check: Option<Span>,
    ) -> Checked<Vec<V>> {
        let params = result.map_or_else(|| params.to_vec(), |result| self.types.children(result).to_vec());
        if let (Some(_), Some(span)) = (result, check) {
            for (index, (&param, required)) in params.iter().zip(required).enumerate() {
                if !(required.covariant || required.contravariant) {
                    continue;
                }
                let others = self.free_variables(&[&params[..index], &params[index + 1..]].concat());
                if !self.types.is_var(param) || others.contains(&self.types.repr(param)) {
                    let message = "a parameter that a GADT constructor constrains cannot have a variance";
                    return Err(Diagnostic::error(span, message));
                }
            }
        }
        self.subject_variance(
            &Subject { params: &params, required, concrete: true, rigid: true, check },
            &parts_of(args),
        )
    }

    fn subject_variance(&mut self, subject: &Subject, parts: &Parts) -> Checked<Vec<V>> {
        let mut found = Occurrences::default();
        for &(mutable, ty) in parts {
            found.add(self, if mutable { V::FULL } else { V::COVARIANT }, ty);
        }
        for &param in subject.params.iter().filter(|_| !subject.concrete) {
            if !self.types.is_var(param) && found.determines(self, param, &mut FxHashSet::default()) {
                found.add(self, V::INJECTIVE, param);
            }
        }
        if let Some(span) = subject.check {
            self.check_annotations(subject, &found, span)?;
            self.check_hidden_variables(subject, parts, &found, span)?;
        }
        let variance = |(&param, required): (&TypeId, &Required)| {
            let is_var = self.types.is_var(param);
            let mut variance = found.of(self, param);
            if subject.rigid || !is_var {
                variance = variance | required.allowed();
            }
            if subject.concrete || required.injective && subject.rigid {
                variance = variance | V::INJECTIVE;
            }
            if subject.concrete && variance.has(V::POS | V::NEG) {
                return V::FULL;
            }
            if subject.concrete && !is_var { variance | required.exact() } else { variance }
        };
        Ok(subject.params.iter().zip(subject.required).map(variance).collect())
    }

    fn check_annotations(&mut self, subject: &Subject, found: &Occurrences, span: Span) -> Checked<()> {
        for (number, (&param, required)) in (1..).zip(subject.params.iter().zip(subject.required)) {
            let actual = found.of(self, param);
            let message =
                if self.types.is_var(param) && !required.allowed().has(actual & (V::MAY_POS | V::MAY_NEG)) {
                    format!(
                        "parameter {number} is declared {}, but it is {}",
                        describe(required.allowed()),
                        describe(actual)
                    )
                } else if required.injective && !subject.concrete && !actual.has(V::INJECTIVE) {
                    format!("parameter {number} is declared injective, but it is not")
                } else {
                    continue;
                };
            return Err(Diagnostic::error(span, message));
        }
        Ok(())
    }

    /// A variable inside a constrained parameter must vary in the definition as the parameter lets it.
    fn check_hidden_variables(
        &mut self,
        subject: &Subject,
        parts: &Parts,
        found: &Occurrences,
        span: Span,
    ) -> Checked<()> {
        let mut hidden = self.free_variables(subject.params);
        hidden.retain(|&variable| !subject.params.iter().any(|&param| self.types.same(param, variable)));
        if hidden.is_empty() {
            return Ok(());
        }
        let mut promised = Occurrences::default();
        for (&param, required) in subject.params.iter().zip(subject.required) {
            if !self.types.is_var(param) {
                promised.add(self, required.exact(), param);
            }
        }
        let mut seen = FxHashSet::default();
        let mut pending: Vec<_> = parts.iter().map(|&(_, ty)| ty).collect();
        while let Some(ty) = pending.pop() {
            let ty = self.types.repr(ty);
            if !seen.insert(ty) {
                continue;
            }
            let snapshot = self.types.snapshot();
            let same = promised.0.iter().filter(|&(&other, _)| self.equal(false, &[ty], &[other]));
            let lower = same.fold(V::NONE, |all, (_, &one)| all | one);
            self.types.rollback(snapshot);
            let upper = found.of(self, ty);
            if upper.has(V::MAY_POS) && !lower.has(V::POS) || upper.has(V::MAY_NEG) && !lower.has(V::NEG) {
                if hidden.contains(&ty) {
                    let fault = match lower.has(V::INJECTIVE) {
                        false => "cannot be deduced from the type's parameters",
                        true => "has a variance that the type's parameters do not reflect",
                    };
                    let message = format!("the type variable `{}` {fault}", self.show_type(ty));
                    return Err(Diagnostic::error(span, message));
                }
                pending.extend(self.types.children(ty));
            }
        }
        Ok(())
    }
}

fn has_gadt(decl: &TypeDecl) -> bool {
    matches!(&decl.kind, TypeKind::Variant(cases) if cases.iter().any(|case| case.result.is_some()))
}
