//! Finds what a scheme's variables are at a use, by matching the scheme against the type of the use.
//!
//! The two are compared after expansion in their own scopes. So the scheme may be more general than the
//! signature through which it is used, or spell out what that signature keeps abstract.

use mlcc_typeck::predef::Predef;
use mlcc_typeck::signature::Variance;
use mlcc_typeck::types::{Type, TypeId};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Head, Meaning, Source, Ty, TyKind};
use crate::context::Mono;
use crate::scope::ScopeId;

/// Steps after which a match starts to remember where it has been.
const SHORT_MATCH: usize = 40;
/// Steps after which it gives up.
const LONGEST_MATCH: usize = 2_000_000;

pub type Found = SmallVec<[Option<Meaning>; 4]>;
type Pairs = SmallVec<[(Source, Meaning); 8]>;

impl Mono<'_> {
    /// The meaning of each variable. One that has none does not matter to this use.
    pub fn instantiate(&mut self, variables: &[TypeId], scheme: Source, instance: Meaning) -> Found {
        let mut found: Found = variables.iter().map(|_| None).collect();
        let mut missing = variables.len();
        let mut pending = Pairs::from_slice(&[(scheme, instance)]);
        let mut seen = FxHashSet::default();
        let mut unmatched = Vec::new();
        let mut steps = 0;
        while missing > 0
            && let Some((pattern, subject)) = pending.pop()
        {
            steps += 1;
            if steps > LONGEST_MATCH {
                self.fall_back("a type is too large to match");
                break;
            }
            match self.head(Meaning::Source(pattern)) {
                Head::Free(variable) => {
                    let index = variables.iter().position(|&v| self.types.canonical(v) == variable);
                    if let Some(slot) = index.map(|index| &mut found[index]).filter(|slot| slot.is_none()) {
                        *slot = Some(subject);
                        missing -= 1;
                    }
                }
                Head::Node(node) if !self.is_leaf(node.0) => {
                    let subject = self.head(subject);
                    if (steps < SHORT_MATCH || seen.insert((node, subject)))
                        && !self.pair_up(node, subject, &mut pending)
                    {
                        unmatched.push(node.0);
                    }
                }
                _ => {}
            }
        }
        if missing > 0 {
            self.check_unmatched(variables, &found, &unmatched);
        }
        found
    }

    fn is_leaf(&self, ty: TypeId) -> bool {
        matches!(self.types.view(ty), Type::Constr(_, args) if args.is_empty())
    }

    /// A variable under structure that the use has lost may be of any kind.
    fn check_unmatched(&mut self, variables: &[TypeId], found: &Found, unmatched: &[TypeId]) {
        for &ty in unmatched {
            let inside = self.variables_of(ty);
            let lost = |(&variable, meaning): (&TypeId, &Option<Meaning>)| {
                meaning.is_none() && inside.contains(&self.types.canonical(variable))
            };
            if variables.iter().zip(found).any(lost) {
                self.fall_back("the type of a use does not show the kinds that it needs");
            }
        }
    }

    /// Queues the corresponding parts of two types, and tells whether they had the same shape.
    fn pair_up(&mut self, Source(pattern, scope): Source, subject: Head, pending: &mut Pairs) -> bool {
        let types = self.types;
        let Source(subject, other) = match subject {
            Head::Node(source) => source,
            // Nothing constrains it, so there are no values of it.
            Head::Free(_) => return true,
            Head::Unknown(_) => return false,
            Head::Concrete(ty) => return self.pair_with_concrete(Source(pattern, scope), ty, pending),
        };
        let mut push = |a, b| pending.push((Source(a, scope), Meaning::Source(Source(b, other))));
        match (types.view(pattern), types.view(subject)) {
            (&Type::Arrow(_, a, b, _), &Type::Arrow(_, c, d, _)) => {
                push(b, d);
                push(a, c);
            }
            (Type::Tuple(a), Type::Tuple(b)) | (Type::Constr(_, a), Type::Constr(_, b))
                if a.len() == b.len() =>
            {
                a.iter().zip(b).rev().for_each(|(&a, &b)| push(a, b));
            }
            (Type::Variant(a), Type::Variant(b)) => {
                let (a, b) = (types.row(a), types.row(b));
                for (name, tag) in &a.tags {
                    if let Some(&argument) = b.tag(*name).args().first() {
                        tag.args().iter().for_each(|&a| push(a, argument));
                    }
                }
            }
            (Type::Object(a, _), Type::Object(b, _)) => {
                let b = types.methods(*b).methods;
                for method in types.methods(*a).methods {
                    if let Ok(at) = b.binary_search_by_key(&method.name.as_str(), |m| m.name.as_str()) {
                        push(method.ty, b[at].ty);
                    }
                }
            }
            (Type::Package(a), Type::Package(b)) => {
                for (name, a) in &a.constraints {
                    b.constraints.iter().filter(|(other, _)| other == name).for_each(|(_, b)| push(*a, *b));
                }
            }
            _ => return false,
        }
        true
    }

    fn pair_with_concrete(&mut self, Source(pattern, scope): Source, ty: Ty, pending: &mut Pairs) -> bool {
        let Some(pairs) = self.concrete_parts(Source(pattern, scope), ty) else { return false };
        pending.extend(pairs.into_iter().map(|(a, b)| (Source(a, scope), Meaning::Concrete(b))));
        true
    }

    /// The parts of a node beside those of a concrete type, if they have the same root.
    pub fn concrete_parts(&mut self, Source(node, scope): Source, ty: Ty) -> Option<Vec<(TypeId, Ty)>> {
        let kind = self.tys.get(ty).clone();
        let parts = match (self.types.view(node), &kind) {
            (Type::Tuple(parts), TyKind::Tuple(_)) => parts,
            (Type::Constr(path, args), TyKind::Data(id, _)) => {
                let decl = self.declaration(path, scope)?;
                Some(args).filter(|_| std::ptr::eq(decl, self.tys.data(*id).decl))?
            }
            (Type::Constr(path, args), TyKind::List(_) | TyKind::Option(_) | TyKind::Array(_)) => {
                let name = path.as_ident().filter(|&ident| Predef::of_ident(ident).is_some())?.name;
                Some(args).filter(|_| matches!(name.as_str(), "list" | "option" | "array"))?
            }
            _ => return None,
        };
        let same_length = parts.len() == kind.arguments().len();
        same_length.then(|| parts.iter().copied().zip(kind.arguments().iter().copied()).collect())
    }

    /// The concrete type of each variable at a use.
    pub fn type_arguments(&mut self, variables: &[TypeId], scheme: Source, usage: Option<Source>) -> Vec<Ty> {
        let Some(usage) = usage.filter(|_| !variables.is_empty()) else {
            return vec![Ty::OPAQUE; variables.len()];
        };
        let found = self.instantiate(variables, scheme, Meaning::Source(usage));
        found.into_iter().map(|meaning| meaning.map_or(Ty::OPAQUE, |m| self.concrete(m))).collect()
    }

    pub(super) fn bind_meanings(&mut self, scope: ScopeId, variables: &[TypeId], found: &Found) {
        for (&variable, meaning) in variables.iter().zip(found) {
            if let Some(meaning) = meaning {
                self.scopes.bind_variable(scope, self.types.canonical(variable), *meaning);
            }
        }
    }

    /// A scope inside `parent` where the variables are these types.
    pub fn instance_scope(&mut self, parent: ScopeId, variables: &[TypeId], args: &[Ty]) -> ScopeId {
        let scope = self.scopes.child(parent);
        for (&variable, &arg) in variables.iter().zip(args) {
            self.scopes.bind_variable(scope, self.types.canonical(variable), Meaning::Concrete(arg));
        }
        scope
    }

    /// The variables written in a type, in order of first occurrence, less row variables and those that a
    /// polytype inside it binds.
    pub fn variables_of(&self, ty: TypeId) -> Vec<TypeId> {
        let types = self.types;
        let (mut variables, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(ty) = pending.pop() {
            let ty = types.canonical(ty);
            if !seen.insert(ty) {
                continue;
            }
            match types.view(ty) {
                Type::Var(_) | Type::Univar(_) => variables.push(ty),
                Type::Poly(_, bound) => seen.extend(bound.iter().map(|&variable| types.canonical(variable))),
                _ => {}
            }
            pending.extend(self.written_parts(ty).into_iter().rev());
        }
        variables
    }

    /// Whether a value of this type can be given values of one of the variables. If not, and they are
    /// generalised, it holds none either.
    pub fn can_receive(&mut self, Source(ty, scope): Source, variables: &[TypeId]) -> bool {
        // `made` is whether a function may make the part. Any other array here is empty.
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(ty, false, false)]);
        while let Some((ty, given, made)) = pending.pop() {
            let ty = self.types.canonical(ty);
            if given && variables.iter().any(|&variable| self.types.canonical(variable) == ty) {
                return true;
            } else if !seen.insert((ty, given, made)) {
                continue;
            }
            for (index, part) in self.written_parts(ty).into_iter().enumerate() {
                let (takes, makes) = match self.types.view(ty) {
                    Type::Arrow(..) => (index == 0, true),
                    Type::Constr(path, _) if Predef::of(path).is_some() => {
                        (made && path.last() == "array", false)
                    }
                    Type::Constr(path, _) => {
                        let decl = self.declaration(path, scope);
                        (decl.is_none_or(|decl| decl.variance[index].has(Variance::MAY_WEAK)), true)
                    }
                    Type::Tuple(_) | Type::Variant(_) => (false, false),
                    other => (matches!(other, Type::Package(_)), true),
                };
                pending.push((part, given || takes, made || makes));
            }
        }
        false
    }

    /// The types directly inside one, from left to right, less row variables.
    pub fn written_parts(&self, ty: TypeId) -> SmallVec<[TypeId; 4]> {
        let types = self.types;
        match types.view(ty) {
            &Type::Arrow(_, a, b, _) => [a, b].into_iter().collect(),
            Type::Tuple(args) | Type::Constr(_, args) => args.iter().copied().collect(),
            Type::Variant(row) => types.row(row).tags.iter().flat_map(|tag| tag.1.args()).copied().collect(),
            Type::Object(fields, _) => {
                types.methods(*fields).methods.iter().map(|method| method.ty).collect()
            }
            &Type::Poly(body, _) => [body].into_iter().collect(),
            Type::Package(package) => package.constraints.iter().map(|&(_, ty)| ty).collect(),
            Type::Var(_) | Type::Univar(_) | Type::Field(..) | Type::Nil => SmallVec::new(),
        }
    }

    /// The body of a declared type, and the variables that it quantifies, in order of first occurrence.
    /// Those of a value in a signature are implicit.
    pub fn quantified(&self, declared: TypeId, implicit: bool) -> (TypeId, Vec<TypeId>) {
        match self.types.view(declared) {
            Type::Poly(body, bound) if bound.is_empty() => (*body, Vec::new()),
            Type::Poly(body, bound) => {
                let mut variables = self.variables_of(*body);
                variables.retain(|&v| bound.iter().any(|&b| self.types.canonical(b) == v));
                (*body, variables)
            }
            _ if implicit => (declared, self.variables_of(declared)),
            _ => (declared, Vec::new()),
        }
    }

    /// Whether a declared field or method type quantifies over any variables.
    pub fn is_polytype(&self, declared: TypeId) -> bool {
        matches!(self.types.view(declared), Type::Poly(_, bound) if !bound.is_empty())
    }
}
