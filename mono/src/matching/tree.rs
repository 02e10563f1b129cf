//! Decision trees, after Maranget (2008), which fall back on backtracking where they would grow large.
//!
//! A part of the value is loaded once, before it is tested, and every later test and binding below that
//! point uses the same copy. So a guard that writes to the value cannot make a test stale.

use mlcc_ir::{BlockId, Operand, Shape};
use mlcc_typeck::path::Ident;
use mlcc_typeck::signature::Field;
use mlcc_typeck::tree::{Pattern, PatternKind};
use smallvec::SmallVec;

use super::arms::MatchId;
use super::refine::Fact;
use crate::context::Mono;
use crate::scope::ScopeId;
use crate::types::Source;

/// A part of the matched value.
pub(super) struct Occurrence {
    /// Its value, or the parts of a tuple that has not been built.
    value: Result<Operand, Vec<Operand>>,
    /// The indexes that lead to it, which order the parts as they are written.
    path: SmallVec<[u32; 4]>,
}

impl Occurrence {
    pub fn root(value: Operand) -> Occurrence {
        Occurrence { value: Ok(value), path: SmallVec::new() }
    }

    pub fn unbuilt(parts: Vec<Operand>) -> Occurrence {
        Occurrence { value: Err(parts), path: SmallVec::new() }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Test<'a> {
    pub occurrence: usize,
    pub pattern: &'a Pattern,
    /// What is learnt about types under an or-pattern does not reach the arm.
    pub in_or: bool,
}

/// What remains to be checked of one alternative of an arm.
#[derive(Clone)]
pub(super) struct Row<'a> {
    pub arm: usize,
    /// From left to right.
    pub tests: Vec<Test<'a>>,
    pub bindings: Vec<(Ident, usize)>,
    /// Gives a meaning to the types in the tests.
    pub scope: ScopeId,
    pub facts: Vec<Fact>,
}

/// A row that tests the chosen occurrence, with that test taken out from position `at`.
#[derive(Clone)]
pub(super) struct Candidate<'a> {
    pub row: Row<'a>,
    pub test: Option<Test<'a>>,
    pub at: usize,
    /// The index of the row that it came from, if that row's or-pattern bound nothing.
    pub origin: Option<usize>,
}

/// A part of a pattern, with its index in the value and the record field that it matches.
pub(super) type Part<'a> = (u32, &'a Pattern, Option<&'a Field>);

impl<'a> Row<'a> {
    pub fn new(arm: usize, occurrence: usize, pattern: &'a Pattern, in_or: bool, scope: ScopeId) -> Row<'a> {
        let mut row = Row { arm, tests: Vec::new(), bindings: Vec::new(), scope, facts: Vec::new() };
        let test = row.bind(Test { occurrence, pattern, in_or });
        row.tests.extend(test);
        row
    }

    /// Takes the variables off the root of a pattern, and gives what is left to test.
    fn bind(&mut self, mut test: Test<'a>) -> Option<Test<'a>> {
        loop {
            match &test.pattern.kind {
                PatternKind::Any => return None,
                PatternKind::Var(ident) | PatternKind::Unpack(ident, _) => {
                    self.bindings.push((*ident, test.occurrence));
                    return None;
                }
                PatternKind::Alias(inner, ident) => {
                    self.bindings.push((*ident, test.occurrence));
                    test.pattern = inner;
                }
                _ => return Some(test),
            }
        }
    }
}

impl<'a> Candidate<'a> {
    /// One candidate for each alternative of the test.
    fn expand(mut self, found: &mut Vec<Candidate<'a>>) {
        let bound = self.row.bindings.len();
        self.test = self.test.and_then(|test| self.row.bind(test));
        self.origin = self.origin.filter(|_| self.row.bindings.len() == bound);
        match self.test {
            Some(test @ Test { pattern: Pattern { kind: PatternKind::Or(left, right), .. }, .. }) => {
                let side = |pattern| Some(Test { pattern, in_or: true, ..test });
                Candidate { test: side(left), ..self.clone() }.expand(found);
                Candidate { test: side(right), ..self }.expand(found);
            }
            _ => found.push(self),
        }
    }

    /// The row with its test put back.
    pub fn restore(mut self) -> Row<'a> {
        self.row.tests.splice(self.at..self.at, self.test);
        self.row
    }
}

impl<'a> Mono<'a> {
    pub(super) fn add_occurrence(&mut self, id: MatchId, occurrence: Occurrence) -> usize {
        let occurrences = &mut self.matches.0[id.0].occurrences;
        occurrences.push(occurrence);
        occurrences.len() - 1
    }

    pub(super) fn occurrence_value(&mut self, id: MatchId, occurrence: usize) -> Operand {
        match &self.matches.0[id.0].occurrences[occurrence].value {
            Ok(value) => *value,
            Err(parts) => self.out.alloc(Shape::TUPLE, parts),
        }
    }

    pub(super) fn unbuilt_parts(&self, id: MatchId, occurrence: usize) -> Option<Vec<Operand>> {
        self.matches.0[id.0].occurrences[occurrence].value.clone().err()
    }

    /// Emits the code that finds the first row that matches, or goes to `fail`.
    pub(super) fn decide(&mut self, id: MatchId, rows: Vec<Row<'a>>, fail: BlockId) {
        let mut rows = std::collections::VecDeque::from(rows);
        while !self.out.is_dead() && !self.stopped() {
            let Some(first) = rows.front() else { return self.out.jump(fail, &[]) };
            let rest = if first.tests.is_empty() {
                let (arm, rest) = (first.arm, self.take_arm(id, first));
                // A failed guard is not tried again with another alternative of the same arm.
                while rows.pop_front_if(|row| row.arm == arm).is_some() {}
                rest
            } else {
                self.test_column(id, &mut rows, fail)
            };
            let Some(rest) = rest else { return };
            self.out.switch_to(rest);
        }
    }

    /// Tests one occurrence for some of the rows, which it removes. If rows remain, gives their block.
    fn test_column(
        &mut self,
        id: MatchId,
        rows: &mut std::collections::VecDeque<Row<'a>>,
        fail: BlockId,
    ) -> Option<BlockId> {
        let state = &self.matches.0[id.0];
        let firsts = rows.iter().filter_map(|row| row.tests.first().map(|test| test.occurrence));
        let column = match state.ordered {
            true => firsts.min_by_key(|&occurrence| &state.occurrences[occurrence].path)?,
            false => rows[0].tests[0].occurrence,
        };
        let mut candidates = Vec::new();
        let (mut taken, mut tested, mut untested) = (0, 0, 0);
        let mut budget = state.copies;
        while let Some(row) = rows.front() {
            let at = row.tests.iter().position(|test| test.occurrence == column);
            // A row without a test here is copied into every branch, and a new branch gets every such row.
            let cost = if at.is_some() { untested } else { tested * row.tests.len().min(1) };
            if cost > budget && tested > 0 {
                break;
            }
            budget = budget.saturating_sub(cost);
            let mut row = rows.pop_front()?;
            let test = at.map(|at| row.tests.remove(at));
            *if test.is_some() { &mut tested } else { &mut untested } += 1;
            Candidate { row, test, at: at.unwrap_or(0), origin: Some(taken) }.expand(&mut candidates);
            taken += 1;
        }
        self.matches.0[id.0].copies = budget;
        let rest = (!rows.is_empty()).then(|| self.out.block(&[]));
        let saved = self.out.at;
        self.switch_on(id, column, candidates, rest.unwrap_or(fail));
        self.out.at = saved;
        self.out.at.block = None;
        rest
    }

    /// Replaces each candidate's test by tests of its parts, loading each part that some row needs.
    pub(super) fn descend(
        &mut self,
        id: MatchId,
        parent: usize,
        candidates: Vec<Candidate<'a>>,
        parts: impl Fn(&'a Pattern) -> Vec<Part<'a>>,
        mut load: impl FnMut(&mut Self, Part<'a>, ScopeId) -> Operand,
    ) -> Vec<Row<'a>> {
        let mut loaded = rustc_hash::FxHashMap::<(u32, bool), usize>::default();
        let mut rows = Vec::with_capacity(candidates.len());
        for Candidate { mut row, test, at, .. } in candidates {
            let mut tests = Vec::new();
            for (test, part) in
                test.into_iter().flat_map(|test| parts(test.pattern).into_iter().map(move |p| (test, p)))
            {
                let (index, pattern, field) = part;
                if matches!(pattern.kind, PatternKind::Any) {
                    continue;
                }
                let occurrence = *loaded.entry((index, false)).or_insert_with(|| {
                    let value = load(self, part, row.scope);
                    self.part_occurrence(id, parent, index, value)
                });
                let Some(mut test) = row.bind(Test { occurrence, pattern, in_or: test.in_or }) else {
                    continue;
                };
                if let Some(field) = field.filter(|field| self.is_polytype(field.ty)) {
                    test.occurrence = *loaded.entry((index, true)).or_insert_with(|| {
                        let bundle = self.occurrence_value(id, occurrence);
                        let instance = self.inspect_bundle(bundle, field, test.pattern, row.scope);
                        self.part_occurrence(id, parent, index, instance)
                    });
                }
                tests.push(test);
            }
            row.tests.splice(at..at, tests);
            rows.push(row);
        }
        rows
    }

    /// One instance of a polymorphic field, for a pattern that looks inside it.
    fn inspect_bundle(
        &mut self,
        bundle: Operand,
        field: &Field,
        pattern: &Pattern,
        scope: ScopeId,
    ) -> Operand {
        if !super::binders(pattern).is_empty() {
            self.fall_back("a pattern binds a part of a polymorphic field");
        }
        self.select(bundle, field.name, Source(field.ty, scope), Some(Source(pattern.ty, scope)))
    }

    fn part_occurrence(&mut self, id: MatchId, parent: usize, index: u32, value: Operand) -> usize {
        let state = &self.matches.0[id.0];
        let mut path = SmallVec::new();
        if state.ordered {
            path.extend(state.occurrences[parent].path.iter().copied().chain([index]));
        }
        self.add_occurrence(id, Occurrence { value: Ok(value), path })
    }
}
