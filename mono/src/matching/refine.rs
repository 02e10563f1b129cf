//! GADT constructors: the kinds that they hide, and the types and equations that matching them brings.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_ir::{Exit, Kind};
use mlcc_typeck::path::{Ident, Path};
use mlcc_typeck::signature::{Constructor, Tag};
use mlcc_typeck::tree::{ConstructorUse, PatternKind, Refinement};
use mlcc_typeck::types::{Type, TypeId};

use super::switch::Step;
use super::tree::Candidate;
use super::{Packing, PackingKey};
use crate::context::Mono;
use crate::scope::{ScopeId, TypeEntity};
use crate::types::{Flavour, Head, Meaning, Source, Ty};

/// How deep two types are compared in search of a contradiction.
const CLASH_DEPTH: u32 = 4;

/// Its constructors have one declaration each, and a program may use very many.
const FORMAT_UNIT: &str = "CamlinternalFormatBasics";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    Is(Ident, Ty),
    Equals(Ident, TypeId),
}

/// A constructor's variables that the type of the matched value need not give, by index and by name.
struct Hidden {
    key: PackingKey,
    variables: Vec<(usize, Symbol)>,
}

impl<'a> Mono<'a> {
    /// In a boxed program each constructor has one packing, which is empty.
    fn hidden(&mut self, constructor: &Constructor, scope: ScopeId) -> Option<Hidden> {
        let Type::Constr(_, params) = self.types.view(constructor.result) else { return None };
        let is_param =
            |v: TypeId| params.iter().any(|&param| self.types.canonical(param) == self.types.canonical(v));
        let indexes =
            (0..constructor.variables.len()).filter(|&index| !is_param(constructor.variables[index]));
        let variables: Vec<_> = indexes.map(|index| (index, Symbol::intern(&index.to_string()))).collect();
        let name = (!matches!(constructor.tag, Tag::Extension(_))).then_some(constructor.name);
        let is_format = constructor.type_path.head().name == FORMAT_UNIT;
        if !constructor.args.is_empty() && !is_format && !self.scopes[scope].library {
            let parts = [&constructor.args[..], &[constructor.result]].concat();
            self.note_spelling(constructor.name, &parts, &constructor.variables, scope);
            for &param in params.iter().filter(|&&param| matches!(self.types.view(param), Type::Constr(..))) {
                if let Head::Free(_) = self.head(Meaning::Source(Source(param, scope))) {
                    self.fall_back("a constructor's result has a variable behind an abbreviation");
                }
            }
        }
        let count = if self.boxed() { 0 } else { variables.len() };
        let key = PackingKey::Constructor(name, constructor.args.len(), count);
        (!variables.is_empty() || self.boxed()).then_some(Hidden { key, variables })
    }

    /// The number for the header of a value that a constructor makes here.
    pub fn pack_constructor(&mut self, used: &ConstructorUse, scope: ScopeId) -> u8 {
        let Some(hidden) = used.constructor.gadt.then(|| self.hidden(&used.constructor, scope)).flatten()
        else {
            return 0;
        };
        let recorded = if self.boxed() { &[][..] } else { &hidden.variables };
        let flavour = |&(index, name): &(usize, Symbol)| {
            (name, Flavour::Kind(self.kind_of(used.instantiation[index], scope).layout()))
        };
        let packing = recorded.iter().map(flavour).collect();
        self.add_packing(hidden.key, packing)
    }

    pub(super) fn refine_rows(&mut self, step: Step, rows: Vec<Candidate<'a>>) {
        let constructor = rows.iter().find_map(|row| match &row.test?.pattern.kind {
            PatternKind::Construct(used, ..) => Some(&*used.constructor),
            _ => None,
        });
        let has_header = constructor.is_some_and(|c| !c.args.is_empty() && c.tag != Tag::Unboxed);
        let hidden = constructor.and_then(|constructor| self.hidden(constructor, rows[0].row.scope));
        let key = hidden.as_ref().map(|hidden| hidden.key.clone());
        let open = move |mono: &mut Mono<'a>, packing: Option<&Packing>| {
            let refine = |row: &Candidate<'a>| mono.refine(row.clone(), hidden.as_ref(), packing);
            let Some(rows) = rows.iter().map(refine).collect() else { return false };
            mono.open_rows(step, rows);
            true
        };
        match key.filter(|_| has_header) {
            Some(key) => {
                self.open_packing(key, step.value, Rc::new(move |mono, packing| open(mono, Some(packing))))
            }
            None if open(self, None) => {}
            None => self.out.exit(Exit::Unreachable),
        }
    }

    /// Adds to a row what its constructor teaches, or gives `None` if that contradicts this instance.
    fn refine(
        &mut self,
        mut row: Candidate<'a>,
        hidden: Option<&Hidden>,
        packing: Option<&Packing>,
    ) -> Option<Candidate<'a>> {
        let Some(test) = row.test else { return Some(row) };
        let PatternKind::Construct(used, _, refinement) = &test.pattern.kind else { return Some(row) };
        let nothing = Refinement::default();
        let Refinement { existentials, equations } = refinement.as_deref().unwrap_or(&nothing);
        let scope = self.scopes.child(row.row.scope);
        let mut facts = Vec::new();
        let (new, old): (Vec<_>, Vec<_>) =
            equations.iter().partition(|(path, _)| self.path_type(path, scope).is_none());
        for (path, ty) in &new {
            if let Some(ident) = path.as_ident() {
                self.assume(Fact::Equals(ident, *ty), scope, &mut facts);
            }
        }
        for (path, ty) in &old {
            let known = self.path_type(path, scope)?;
            self.learn(Source(*ty, scope), known, &mut facts);
        }
        for (position, &(index, name)) in hidden.iter().flat_map(|hidden| hidden.variables.iter().enumerate())
        {
            let ty = Source(used.instantiation[index], scope);
            if let Head::Unknown(ident) = self.head(Meaning::Source(ty)) {
                let flavour = match packing {
                    Some(packing) => {
                        packing.get(position).map_or(Flavour::Kind(Kind::Value), |entry| entry.1)
                    }
                    None => self.guess(&hidden?.key, name),
                };
                let Flavour::Kind(kind) = flavour else { return None };
                self.assume(Fact::Is(ident, Ty::of_kind(kind)), scope, &mut facts);
            }
        }
        for &ident in existentials {
            let is_bound =
                |fact: &Fact| matches!(fact, Fact::Is(bound, _) | Fact::Equals(bound, _) if *bound == ident);
            if !facts.iter().any(is_bound) {
                self.unrecorded_existential(ident, used, scope, &mut facts);
            }
        }
        for (&(index, _), &(_, flavour)) in
            hidden.iter().flat_map(|h| &h.variables).zip(packing.iter().flat_map(|p| p.iter()))
        {
            let ty = Source(used.instantiation[index], scope);
            let constrained = !matches!(self.head(Meaning::Source(ty)), Head::Free(_));
            if constrained && flavour != Flavour::Kind(self.kind_of(ty.0, scope).layout()) {
                return None;
            }
        }
        for (path, ty) in old {
            self.equate(path, *ty, scope, &mut facts)?;
        }
        row.row.scope = scope;
        if !test.in_or {
            row.row.facts.extend(facts);
        }
        Some(row)
    }

    /// A variable of the matched type that an equation made rigid has no values. A part of a hidden type has
    /// a kind that nobody recorded.
    fn unrecorded_existential(
        &mut self,
        ident: Ident,
        used: &ConstructorUse,
        scope: ScopeId,
        facts: &mut Vec<Fact>,
    ) {
        if used.instantiation.iter().any(|&ty| self.mentions(ty, ident)) {
            self.fall_back("an equation splits a hidden type into parts of unknown kind");
        }
        self.assume(Fact::Is(ident, Ty::OPAQUE), scope, facts);
    }

    fn mentions(&self, ty: TypeId, ident: Ident) -> bool {
        let (mut seen, mut pending) = (rustc_hash::FxHashSet::default(), vec![ty]);
        while let Some(ty) = pending.pop() {
            match self.types.view(ty) {
                Type::Constr(Path::Ident(found), _) if *found == ident => return true,
                // Rigid row variables stand for no values.
                Type::Variant(row) => {
                    let args = self
                        .types
                        .row(row)
                        .tags
                        .iter()
                        .flat_map(|tag| tag.1.args().to_vec())
                        .collect::<Vec<_>>();
                    pending.extend(args.into_iter().filter(|&arg| seen.insert(arg)));
                }
                _ => pending.extend(self.types.children(ty).into_iter().filter(|&child| seen.insert(child))),
            }
        }
        false
    }

    /// Checks an equation against this instance, and keeps it if it says more than the instance does.
    fn equate(&mut self, path: &Path, ty: TypeId, scope: ScopeId, facts: &mut Vec<Fact>) -> Option<()> {
        let (known, claimed) = (self.path_type(path, scope)?, self.ty(ty, scope));
        let head = self.head(Meaning::Source(Source(ty, scope)));
        if !matches!(head, Head::Free(_)) && self.tys.clash(known, claimed, CLASH_DEPTH, self.boxed()) {
            return None;
        }
        // Equal types may still differ in what `Opaque` stands for.
        self.out.current().refines |= known != claimed || self.tys.kind(claimed) == Kind::Value;
        let informative = match head {
            Head::Node(_) => true,
            Head::Concrete(_) => known == Ty::OPAQUE || known == Ty::WORD,
            Head::Free(_) | Head::Unknown(_) => false,
        };
        if let (true, Some(ident)) = (informative, path.as_ident()) {
            let fact =
                if let Head::Concrete(ty) = head { Fact::Is(ident, ty) } else { Fact::Equals(ident, ty) };
            self.assume(fact, scope, facts);
        }
        Some(())
    }

    /// Binds the existentials in `pattern` to the parts of `ty` that stand where they do.
    fn learn(&mut self, pattern: Source, ty: Ty, facts: &mut Vec<Fact>) {
        let mut pending = vec![(pattern, ty)];
        while let Some((part, ty)) = pending.pop() {
            match self.head(Meaning::Source(part)) {
                Head::Unknown(ident) => self.assume(Fact::Is(ident, ty), pattern.1, facts),
                Head::Node(node) if self.tys.size(ty) <= crate::types::TyTable::MAX_SIZE => {
                    let parts = self.concrete_parts(node, ty).unwrap_or_default();
                    pending.extend(parts.into_iter().map(|(part, ty)| (Source(part, node.1), ty)));
                }
                _ => {}
            }
        }
    }

    fn assume(&mut self, fact: Fact, scope: ScopeId, facts: &mut Vec<Fact>) {
        let (ident, meaning) = match fact {
            Fact::Is(ident, ty) => (ident, Meaning::Concrete(ty)),
            Fact::Equals(ident, ty) => (ident, Meaning::Source(Source(ty, scope))),
        };
        self.scopes.bind_type(scope, ident, TypeEntity::Local(meaning));
        facts.push(fact);
    }

    /// A new scope inside `base` where the facts hold.
    pub(super) fn scope_with(&mut self, base: ScopeId, facts: &[Fact]) -> ScopeId {
        let scope = self.scopes.child(base);
        for &fact in facts {
            self.assume(fact, scope, &mut Vec::new());
        }
        scope
    }
}
