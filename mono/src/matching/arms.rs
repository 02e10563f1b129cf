//! The ways into a match, and the arms that its decision tree leads to.
//!
//! An arm is lowered once for each set of facts about types that leads to it. Branches for new packings may
//! be added to a tree at any time, so every match is kept until the end.

use std::rc::Rc;

use mlcc_frontend::Span;
use mlcc_ir::{BlockId, Kind, Operand, Shape, Tag};
use mlcc_typeck::path::Ident;
use mlcc_typeck::predef::Predef;
use mlcc_typeck::signature::Field;
use mlcc_typeck::tree::{Case, Expr, ExprKind, Match, Pattern, PatternKind};
use mlcc_typeck::types::TypeId;
use rustc_hash::FxHashMap;

use super::for_each_part;
use super::refine::Fact;
use super::tree::{Occurrence, Row};
use super::{Binder, binders, refines};
use crate::context::Mono;
use crate::emit::Dest;
use crate::lower::Scheme;
use crate::scope::{ScopeId, Value};
use crate::types::Source;

/// Emits the body of the arm of this index, in the scope that binds its pattern.
pub type Then<'a> = Rc<dyn Fn(&mut Mono<'a>, usize, ScopeId) + 'a>;

/// How the variables of a pattern are polymorphic, when the value is evaluated only once.
#[derive(Clone, Copy)]
pub enum Sharing<'a> {
    Relaxed,
    Over(&'a [TypeId]),
}

#[derive(Clone, Copy)]
pub(super) struct MatchId(pub usize);

struct Arm<'a> {
    binders: Rc<[(Ident, Binder<'a>)]>,
    guard: Option<&'a Expr>,
    /// For a guard after alternatives, a cell that tells whether it has been tried. The rows of the later
    /// alternatives may lie in any part of the tree.
    tried: Option<Operand>,
}

pub(super) struct State<'a> {
    arms: Vec<Arm<'a>>,
    /// Absent for a `let`, whose one arm is a block made beforehand.
    then: Option<Then<'a>>,
    scope: ScopeId,
    sharing: Option<Sharing<'a>>,
    leaves: FxHashMap<(usize, Vec<Fact>), BlockId>,
    pub occurrences: Vec<Occurrence>,
    /// Whether the type of one part may rest on a test of an earlier part.
    pub ordered: bool,
    /// How many more rows may be copied into several branches.
    pub copies: usize,
}

#[derive(Default)]
pub struct Matches<'a>(pub(super) Vec<State<'a>>);

/// The alternatives of a case that match a value, or those that match an exception.
fn alternatives<'a>(pattern: &'a Pattern, exception: bool, found: &mut Vec<&'a Pattern>) {
    match &pattern.kind {
        PatternKind::Exception(inner) => found.extend(exception.then_some(&**inner)),
        PatternKind::Or(left, right) if has_exception(pattern) => {
            alternatives(left, exception, found);
            alternatives(right, exception, found);
        }
        _ => found.extend((!exception).then_some(pattern)),
    }
}

fn has_alternatives(pattern: &Pattern) -> bool {
    let mut found = matches!(pattern.kind, PatternKind::Or(..));
    for_each_part(pattern, |part, _| found = found || has_alternatives(part));
    found
}

fn has_exception(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Exception(_) => true,
        PatternKind::Or(left, right) => has_exception(right) || has_exception(left),
        _ => false,
    }
}

impl<'a> Mono<'a> {
    fn new_match(
        &mut self,
        arms: impl Iterator<Item = (&'a Pattern, Option<&'a Expr>)>,
        then: Option<Then<'a>>,
        scope: ScopeId,
    ) -> MatchId {
        let mut ordered = false;
        let arm = |(pattern, guard): (_, Option<_>)| {
            ordered |= refines(pattern);
            self.reconcile_alternatives(pattern, scope);
            let needs_cell = guard.is_some() && has_alternatives(pattern);
            let tried = needs_cell.then(|| self.out.alloc(Shape::mutable(Tag::Data(0)), &[Operand::Int(0)]));
            Arm { binders: binders(pattern).into(), guard, tried }
        };
        let arms: Vec<_> = arms.map(arm).collect();
        let copies = 64 + 8 * arms.len();
        let (leaves, occurrences) = Default::default();
        self.matches.0.push(State { arms, then, scope, sharing: None, leaves, occurrences, ordered, copies });
        MatchId(self.matches.0.len() - 1)
    }

    /// The sides of an or-pattern may bind one variable to a polymorphic field and to something else.
    fn reconcile_alternatives(&mut self, pattern: &'a Pattern, scope: ScopeId) {
        let (mut pending, mut bound) = (vec![(pattern, None)], Vec::new());
        while let Some((pattern, field)) = pending.pop() {
            let field = field.filter(|field: &&Field| self.is_polytype(field.ty));
            if let PatternKind::Var(ident) | PatternKind::Alias(_, ident) = pattern.kind {
                bound.push((ident, field));
                if self.program.retyped_aliases.contains(&ident) {
                    self.fall_back("an alias may change the types that a constructor hides");
                }
            }
            let is_alias = matches!(pattern.kind, PatternKind::Alias(..));
            for_each_part(pattern, |part, inner| pending.push((part, if is_alias { field } else { inner })));
        }
        for &(ident, field) in &bound {
            if let Some(field) = field
                && bound
                    .iter()
                    .any(|&(other, its)| other == ident && its.is_none_or(|its| its.name != field.name))
            {
                let reason = "an or-pattern binds a variable to unlike polymorphic fields";
                self.keep_bare(field.name, Source(field.ty, scope), reason);
            }
        }
    }

    fn match_of_cases(&mut self, cases: &'a [Case], scope: ScopeId, dest: Dest) -> MatchId {
        let then =
            move |mono: &mut Mono<'a>, index: usize, scope| mono.expr_to(&cases[index].body, scope, dest);
        self.new_match(
            cases.iter().map(|case| (&case.pattern, case.guard.as_ref())),
            Some(Rc::new(then)),
            scope,
        )
    }

    fn match_failure(&mut self, span: Span) -> BlockId {
        let exception = self.located_exception("Match_failure", span);
        self.out.raiser(exception)
    }

    fn run_cases(
        &mut self,
        id: MatchId,
        subject: Occurrence,
        cases: &'a [Case],
        raised: bool,
        fail: BlockId,
    ) {
        let mut patterns = Vec::new();
        for (index, case) in cases.iter().enumerate() {
            let mut found = Vec::new();
            alternatives(&case.pattern, raised, &mut found);
            let alone = found.len() == 1 && !matches!(case.pattern.kind, PatternKind::Or(..));
            patterns.extend(found.into_iter().map(|pattern| (index, pattern, !alone)));
        }
        self.run_patterns(id, subject, patterns, fail);
    }

    fn run_patterns(
        &mut self,
        id: MatchId,
        subject: Occurrence,
        all: Vec<(usize, &'a Pattern, bool)>,
        fail: BlockId,
    ) {
        let scope = self.matches.0[id.0].scope;
        let subject = self.add_occurrence(id, subject);
        let row = |(arm, pattern, in_or)| Row::new(arm, subject, pattern, in_or, scope);
        self.decide(id, all.into_iter().map(row).collect(), fail);
    }

    pub fn match_expr(&mut self, matching: &'a Match, span: Span, scope: ScopeId, dest: Dest) {
        let Match { scrutinee, generality, cases } = matching;
        let id = self.match_of_cases(cases, scope, dest);
        if !generality.variables.is_empty() {
            let sharing =
                if generality.expansive { Sharing::Relaxed } else { Sharing::Over(&generality.variables) };
            self.matches.0[id.0].sharing = Some(sharing);
        }
        let outside = self.out.at;
        let handler =
            cases.iter().any(|case| has_exception(&case.pattern)).then(|| self.out.block(&[Kind::Value]));
        self.out.at.handler = handler.or(outside.handler);
        let subject = match &scrutinee.kind {
            // OCaml evaluates these from left to right, and builds no tuple.
            ExprKind::Tuple(parts) if handler.is_none() => {
                Occurrence::unbuilt(parts.iter().map(|part| self.typed_expr(part, scope)).collect())
            }
            _ => Occurrence::root(self.typed_expr(scrutinee, scope)),
        };
        self.out.at.handler = outside.handler;
        if !self.out.is_dead() {
            self.mark(span, scope);
            let fail = self.match_failure(span);
            self.run_cases(id, subject, cases, false, fail);
        }
        if let Some(handler) = handler {
            self.out.at = outside;
            let exception = self.out.arrive(handler);
            let fail = self.reraiser(exception);
            self.run_cases(id, Occurrence::root(exception), cases, true, fail);
        }
    }

    fn reraiser(&mut self, exception: Operand) -> BlockId {
        let (saved, block) = (self.out.at, self.out.block(&[]));
        self.out.switch_to(block);
        self.out.raise(exception);
        self.out.at = saved;
        block
    }

    pub fn match_cases(&mut self, value: Operand, cases: &'a [Case], span: Span, scope: ScopeId, dest: Dest) {
        let (id, fail) = (self.match_of_cases(cases, scope, dest), self.match_failure(span));
        self.run_cases(id, Occurrence::root(value), cases, false, fail);
    }

    pub fn match_handlers(&mut self, exception: Operand, cases: &'a [Case], scope: ScopeId, dest: Dest) {
        let (id, fail) = (self.match_of_cases(cases, scope, dest), self.reraiser(exception));
        self.run_cases(id, Occurrence::root(exception), cases, false, fail);
    }

    /// Matches one pattern that may bring types into scope.
    pub fn match_then(
        &mut self,
        value: Operand,
        pattern: &'a Pattern,
        span: Span,
        scope: ScopeId,
        then: Then<'a>,
    ) {
        let id = self.new_match([(pattern, None)].into_iter(), Some(then), scope);
        let fail = self.match_failure(span);
        self.run_patterns(id, Occurrence::root(value), vec![(0, pattern, false)], fail);
    }

    /// Matches one pattern that brings no types into scope, binds its variables in `scope`, and goes on.
    pub fn destructure(
        &mut self,
        value: Operand,
        pattern: &'a Pattern,
        span: Span,
        scope: ScopeId,
        sharing: Option<Sharing<'a>>,
    ) {
        match &pattern.kind {
            PatternKind::Any => return,
            PatternKind::Construct(used, ..)
                if Predef::of(&used.constructor.type_path) == Some(Predef::Unit) =>
            {
                return;
            }
            &PatternKind::Var(ident) => {
                let binder = Binder { ty: pattern.ty, field: None, module: None };
                return self.bind_variable(ident, binder, value, scope, sharing);
            }
            _ => {}
        }
        let id = self.new_match([(pattern, None)].into_iter(), None, scope);
        let binders = self.matches.0[id.0].arms[0].binders.clone();
        let (leaf, saved) = (self.leaf_block(&binders, scope), self.out.at);
        self.matches.0[id.0].leaves.insert((0, Vec::new()), leaf);
        let fail = self.match_failure(span);
        self.run_patterns(id, Occurrence::root(value), vec![(0, pattern, false)], fail);
        self.out.at = saved;
        self.out.switch_to(leaf);
        for (&(ident, binder), value) in binders.iter().zip(self.out.params(leaf)) {
            self.bind_variable(ident, binder, value, scope, sharing);
        }
    }

    fn leaf_block(&mut self, binders: &[(Ident, Binder<'a>)], scope: ScopeId) -> BlockId {
        let kind = |(_, binder): &(Ident, Binder<'a>)| match binder.field {
            Some(field) if self.is_polytype(field.ty) => Kind::Value,
            _ => self.kind_of(binder.ty, scope),
        };
        let kinds: Vec<Kind> = binders.iter().map(kind).collect();
        self.out.block(&kinds)
    }

    fn bind_variable(
        &mut self,
        ident: Ident,
        binder: Binder<'a>,
        value: Operand,
        scope: ScopeId,
        sharing: Option<Sharing<'a>>,
    ) {
        let place = self.keep(value, ident.name.as_str(), scope);
        let value = match (binder.field, sharing) {
            (Some(field), _) if self.is_polytype(field.ty) => {
                Value::Bundle(place, field.name, Source(field.ty, scope))
            }
            (_, Some(Sharing::Relaxed)) => Value::Relaxed(place),
            (_, Some(Sharing::Over(variables))) if !self.can_receive(Source(binder.ty, scope), variables) => {
                Value::Relaxed(place)
            }
            (_, Some(Sharing::Over(variables))) => {
                Value::Shared(place, Scheme { variables, ty: Source(binder.ty, scope) })
            }
            (_, None) => Value::Plain(place),
        };
        self.scopes.bind_value(scope, ident, value);
    }

    /// Binds the variables of an arm, opens its packages, and goes on with `then`.
    fn enter_arm(&mut self, id: MatchId, arm: usize, values: &[Operand], scope: ScopeId, then: Then<'a>) {
        let state = &self.matches.0[id.0];
        let (binders, sharing) = (state.arms[arm].binders.clone(), state.sharing);
        let mut then = then;
        for (&(ident, binder), &value) in binders.iter().zip(values).rev() {
            let Some(ty) = binder.module else {
                self.bind_variable(ident, binder, value, scope, sharing);
                continue;
            };
            let value = match binder.field.filter(|field| self.is_polytype(field.ty)) {
                Some(field) => {
                    self.select(value, field.name, Source(field.ty, scope), Some(Source(binder.ty, scope)))
                }
                None => value,
            };
            then = Rc::new(move |mono, arm, scope| {
                let then = then.clone();
                let opened = move |mono: &mut Mono<'a>, module, scope| {
                    mono.scopes.bind_module(scope, ident, module);
                    then(mono, arm, scope);
                };
                mono.unpack(value, ty, scope, Rc::new(opened));
            });
        }
        then(self, arm, scope);
    }

    /// Goes to the arm of a row that has matched. If it has a guard, gives the block for when that fails.
    pub(super) fn take_arm(&mut self, id: MatchId, row: &Row<'a>) -> Option<BlockId> {
        let state = &self.matches.0[id.0];
        let (Arm { binders, guard, tried }, base, then) =
            (&state.arms[row.arm], state.scope, state.then.clone());
        let (binders, guard, tried) = (binders.clone(), *guard, *tried);
        let bound: FxHashMap<Ident, usize> = row.bindings.iter().copied().collect();
        let values: Vec<Operand> =
            binders.iter().map(|(ident, _)| self.occurrence_value(id, bound[ident])).collect();
        let otherwise = guard.map(|guard| {
            let (yes, no, saved) = (self.out.block(&[]), self.out.block(&[]), self.out.at);
            if let Some(cell) = tried {
                let (before, first) = (self.out.load_mutable(cell, 0, Kind::Int), self.out.block(&[]));
                self.out.branch(before, no, first);
                self.out.switch_to(first);
                self.out.store(cell, 0, Operand::Int(1));
            }
            let scope = self.scope_with(base, &row.facts);
            let test = move |mono: &mut Mono<'a>, _, scope| mono.expr_to(guard, scope, Dest::Branch(yes, no));
            self.enter_arm(id, row.arm, &values, scope, Rc::new(test));
            self.out.at = saved;
            self.out.switch_to(yes);
            no
        });
        let key = (row.arm, if then.is_some() { row.facts.clone() } else { Vec::new() });
        match (self.matches.0[id.0].leaves.get(&key), then) {
            (Some(&leaf), _) => self.out.jump(leaf, &values),
            (None, Some(then)) => {
                // Without facts an arm is lowered once, and nested matches need not lengthen the chain of scopes.
                let scope =
                    if self.matches.0[id.0].ordered { self.scope_with(base, &row.facts) } else { base };
                let (leaf, saved) = (self.leaf_block(&binders, scope), self.out.at);
                self.matches.0[id.0].leaves.insert(key, leaf);
                self.out.jump(leaf, &values);
                self.out.switch_to(leaf);
                self.enter_arm(id, row.arm, &self.out.params(leaf), scope, then);
                self.out.at = saved;
                self.out.at.block = None;
            }
            (None, None) => unreachable!("the arm of a `let` is made beforehand"),
        }
        otherwise
    }
}
