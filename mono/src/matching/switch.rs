//! One step of a decision tree: the test of one occurrence, for each form of pattern.

use std::collections::BTreeMap;
use std::rc::Rc;

use mlcc_ir::{BlockId, Kind, Op, Operand, Test as Comparison};
use mlcc_typeck::signature::Tag;
use mlcc_typeck::tree::{Constant, Pattern, PatternKind};
use rustc_hash::FxHashMap;

use super::arms::MatchId;
use super::tree::{Candidate, Part};
use crate::context::Mono;
use crate::lower::{constructor_offset, variant_hash};
use crate::scope::ScopeId;

/// With more string constants than this, the length is tested first.
const FEW_STRINGS: usize = 3;

/// What a pattern asks of the root of a value.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Immediate(i64),
    /// A constructor's tag, a polymorphic variant's hash, or an array's length.
    Block(i64),
    String(Rc<[u8]>),
    /// The bits of a float or of a 64-bit integer.
    Number(u64),
}

/// The rows for each key, and those that take any value.
struct Split<'a> {
    branches: BTreeMap<Key, Vec<Candidate<'a>>>,
    default: Vec<Candidate<'a>>,
}

/// The test that a tree is making.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub id: MatchId,
    pub column: usize,
    pub value: Operand,
    pub fail: BlockId,
}

fn keys(pattern: &Pattern) -> Vec<Key> {
    vec![match &pattern.kind {
        &PatternKind::Range(low, high) => return (low..=high).map(|c| Key::Immediate(c.into())).collect(),
        PatternKind::Constant(constant) => match constant {
            Constant::Int(n) => Key::Immediate(*n),
            Constant::Char(c) => Key::Immediate((*c).into()),
            Constant::String(text) => Key::String(text.clone()),
            // Adding zero makes one key of `0.` and `-0.`, which are equal.
            Constant::Float(x) => Key::Number((x + 0.0).to_bits()),
            Constant::Int32(n) => Key::Number((i64::from(*n) << 32) as u64),
            Constant::Int64(n) | Constant::Native(n) => Key::Number(*n as u64),
        },
        PatternKind::Construct(used, ..) => match used.constructor.tag {
            Tag::Constant(number) => Key::Immediate(number.into()),
            Tag::Block(number) => Key::Block(number.into()),
            Tag::Unboxed | Tag::Extension(_) => Key::Block(0),
        },
        PatternKind::Variant(tag, None) => Key::Immediate(variant_hash(*tag)),
        PatternKind::Variant(tag, Some(_)) => Key::Block(variant_hash(*tag)),
        PatternKind::Array(elements) => Key::Block(elements.len() as i64),
        _ => Key::Block(0),
    }]
}

fn parts(pattern: &Pattern) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    super::binders::for_each_part(pattern, |part, field| {
        parts.push((field.map_or(parts.len() as u32, |field| field.index), part, field));
    });
    parts
}

/// Whether a block of the pattern's type may have other fields than the pattern names.
fn has_varied_blocks(pattern: &PatternKind) -> bool {
    match pattern {
        PatternKind::Construct(used, ..) => {
            let constructor = &used.constructor;
            constructor.blocks > 1 || constructor.gadt || matches!(constructor.tag, Tag::Extension(_))
        }
        _ => matches!(pattern, PatternKind::Variant(..)),
    }
}

fn split(candidates: Vec<Candidate<'_>>) -> Split<'_> {
    let mut split = Split { branches: BTreeMap::new(), default: Vec::new() };
    for candidate in candidates {
        let Some(test) = candidate.test else {
            split.branches.values_mut().for_each(|branch| branch.push(candidate.clone()));
            split.default.push(candidate);
            continue;
        };
        for key in keys(test.pattern) {
            split.branches.entry(key).or_insert_with(|| split.default.clone()).push(candidate.clone());
        }
    }
    split
}

/// Branches with the same answer here go on in the same way.
fn identity(branch: &[Candidate]) -> Option<Vec<usize>> {
    let plain = |pattern: &Pattern| match &pattern.kind {
        PatternKind::Construct(used, ..) if used.constructor.gadt => false,
        _ => parts(pattern).iter().all(|part| matches!(part.1.kind, PatternKind::Any)),
    };
    branch.iter().map(|row| row.origin.filter(|_| row.test.is_none_or(|test| plain(test.pattern)))).collect()
}

impl<'a> Mono<'a> {
    pub(super) fn switch_on(&mut self, id: MatchId, column: usize, rows: Vec<Candidate<'a>>, fail: BlockId) {
        let Some(pattern) = rows.iter().find_map(|row| Some(row.test?.pattern)) else {
            return self.decide(id, rows.into_iter().map(Candidate::restore).collect(), fail);
        };
        if let Some(values) = self.unbuilt_parts(id, column) {
            let rows = self.descend(id, column, rows, parts, |_, part, _| values[part.0 as usize]);
            return self.decide(id, rows, fail);
        }
        let step = Step { id, column, value: self.occurrence_value(id, column), fail };
        match &pattern.kind {
            PatternKind::Tuple(_) | PatternKind::Record(_) => self.branch(step, rows),
            PatternKind::Lazy(_) => self.switch_on_lazy(step, rows),
            PatternKind::Construct(used, ..) if matches!(used.constructor.tag, Tag::Extension(_)) => {
                self.switch_on_extension(step, rows);
            }
            _ => self.switch_on_keys(step, pattern, split(rows)),
        }
    }

    fn switch_on_keys(&mut self, step: Step, pattern: &'a Pattern, split: Split<'a>) {
        let start = self.out.at;
        let default = if split.default.is_empty() { step.fail } else { self.out.block(&[]) };
        let mut shared = FxHashMap::default();
        let (mut targets, mut branches) = (Vec::new(), Vec::new());
        for (key, rows) in split.branches {
            let identity = identity(&rows);
            let known = identity.as_ref().and_then(|identity| shared.get(identity)).copied();
            let block = known.unwrap_or_else(|| self.out.block(&[]));
            if known.is_none() {
                shared.extend(identity.map(|identity| (identity, block)));
                branches.push((block, rows));
            }
            targets.push((key, block));
        }
        let complete = self.dispatch(step.value, pattern, targets, default);
        if !split.default.is_empty() && !complete {
            branches.push((default, split.default));
        }
        for (block, rows) in branches {
            self.out.at = start;
            self.out.switch_to(block);
            self.branch(step, rows);
        }
    }

    /// Goes to the block of the value's key, and tells whether every value has one.
    fn dispatch(
        &mut self,
        value: Operand,
        pattern: &Pattern,
        targets: Vec<(Key, BlockId)>,
        default: BlockId,
    ) -> bool {
        let (mut immediates, mut blocks) = (Vec::new(), Vec::new());
        for (key, block) in &targets {
            match key {
                Key::Immediate(number) => immediates.push((*number, *block)),
                Key::Block(number) => blocks.push((*number, *block)),
                Key::String(_) | Key::Number(_) => {}
            }
        }
        let unless = |complete: bool| (!complete).then_some(default);
        match &pattern.kind {
            PatternKind::Construct(used, ..) => {
                let constructor = &used.constructor;
                let has_blocks = constructor.blocks > 0 || constructor.tag == Tag::Unboxed;
                let all_immediates = immediates.len() == constructor.constants as usize;
                let all_blocks = blocks.len() >= constructor.blocks as usize;
                if constructor.constants > 0 {
                    let pointer = has_blocks.then(|| self.unless_immediate(value));
                    self.out.switch(value, immediates, unless(all_immediates));
                    let Some(pointer) = pointer else { return all_immediates };
                    self.out.switch_to(pointer);
                }
                let tested = constructor.blocks > 1 && !blocks.is_empty();
                let tag = if tested { self.out.emit(Op::Tag, &[value], Kind::Int) } else { Operand::Int(0) };
                self.out.switch(tag, blocks, unless(all_blocks));
                return all_immediates && all_blocks;
            }
            PatternKind::Variant(..) => {
                let pointer = (self.out.kind(value) != Kind::Int).then(|| self.unless_immediate(value));
                self.out.switch(value, immediates, Some(default));
                if let Some(pointer) = pointer {
                    self.out.switch_to(pointer);
                    let hash = self.out.load_varied(value, 0, Kind::Int);
                    self.out.switch(hash, blocks, Some(default));
                }
            }
            PatternKind::Array(_) => {
                let length = self.out.emit(Op::ArrayLength, &[value], Kind::Int);
                self.out.switch(length, blocks, Some(default));
            }
            PatternKind::Constant(Constant::String(_)) => self.dispatch_strings(value, targets, default),
            PatternKind::Constant(constant) if immediates.is_empty() => {
                self.dispatch_numbers(value, constant, targets, default);
            }
            _ => self.dispatch_integers(value, immediates, default),
        }
        false
    }

    fn unless_immediate(&mut self, value: Operand) -> BlockId {
        let immediate = self.out.emit(Op::IsInt, &[value], Kind::Int);
        self.out.when(immediate)
    }

    fn dispatch_integers(&mut self, value: Operand, cases: Vec<(i64, BlockId)>, default: BlockId) {
        let value = self.out.coerce(value, Kind::Int);
        self.out.switch(value, cases, Some(default));
    }

    fn dispatch_numbers(
        &mut self,
        value: Operand,
        sort: &Constant,
        targets: Vec<(Key, BlockId)>,
        default: BlockId,
    ) {
        let value = match sort {
            Constant::Float(_) => self.out.coerce(value, Kind::Float),
            Constant::Native(_) => self.out.load(value, 0, Kind::Word),
            _ => self.out.coerce(value, Kind::Word),
        };
        for (key, block) in targets {
            let Key::Number(bits) = key else { continue };
            let constant =
                if let Constant::Float(_) = sort { Operand::Float(bits) } else { Operand::Word(bits as i64) };
            let differs = self.out.test(Comparison::NotEqual, value, constant);
            self.out.require(differs, block);
        }
        self.out.jump(default, &[]);
    }

    fn dispatch_strings(&mut self, value: Operand, targets: Vec<(Key, BlockId)>, default: BlockId) {
        let by_length = targets.len() > FEW_STRINGS;
        let mut groups = BTreeMap::<usize, Vec<_>>::new();
        for (key, block) in targets {
            if let Key::String(text) = key {
                groups.entry(if by_length { text.len() } else { 0 }).or_default().push((text, block));
            }
        }
        let starts: Vec<_> = groups.keys().map(|&length| (length as i64, self.out.block(&[]))).collect();
        let length = self.out.emit(Op::BytesLength, &[value], Kind::Int);
        self.out.switch(length, starts.clone(), by_length.then_some(default));
        for ((_, start), group) in starts.into_iter().zip(groups.into_values()) {
            self.out.switch_to(start);
            for (text, block) in group {
                let text = self.out.string(&text);
                let equal = self.out.emit(Op::BytesEqual, &[value, text], Kind::Int);
                let next = self.out.block(&[]);
                self.out.branch(equal, block, next);
                self.out.switch_to(next);
            }
            self.out.jump(default, &[]);
        }
    }

    /// Goes on with the rows of a branch, all of which agree with the root of the value.
    fn branch(&mut self, step: Step, rows: Vec<Candidate<'a>>) {
        let is_gadt = |row: &Candidate| matches!(row.test.map(|test| &test.pattern.kind), Some(PatternKind::Construct(used, ..)) if used.constructor.gadt);
        if rows.iter().any(is_gadt) { self.refine_rows(step, rows) } else { self.open_rows(step, rows) }
    }

    pub(super) fn open_rows(&mut self, step: Step, rows: Vec<Candidate<'a>>) {
        let Step { id, column, value, fail } = step;
        let root = rows.iter().find_map(|row| Some(&row.test?.pattern.kind));
        let load = |mono: &mut Self, (index, pattern, field): Part<'a>, scope: ScopeId| {
            let offset = match (root, field) {
                (_, Some(field)) => return mono.load_field(value, field, pattern.ty, scope),
                (Some(PatternKind::Construct(used, ..)), _) => match &used.constructor.tag {
                    _ if used.constructor.inline.is_some() => return value,
                    Tag::Unboxed => return value,
                    tag => constructor_offset(tag),
                },
                (Some(PatternKind::Variant(..)), _) => 1,
                _ => 0,
            };
            let kind = mono.kind_of(pattern.ty, scope);
            match root {
                Some(PatternKind::Array(_)) => {
                    mono.out.emit(Op::ArrayGet, &[value, Operand::Int(index.into())], kind)
                }
                Some(PatternKind::Lazy(_)) => mono.force(value, kind),
                Some(root) if has_varied_blocks(root) => mono.out.load_varied(value, index + offset, kind),
                _ => mono.out.load(value, index + offset, kind),
            }
        };
        let rows = self.descend(id, column, rows, parts, load);
        self.decide(id, rows, fail);
    }

    /// The value is forced only once the rows that do not ask for it have failed.
    fn switch_on_lazy(&mut self, step: Step, mut rows: Vec<Candidate<'a>>) {
        let before = rows.iter().take_while(|row| row.test.is_none()).count();
        if before > 0 {
            let (rest, saved) = (self.out.block(&[]), self.out.at);
            self.decide(step.id, rows.drain(..before).map(Candidate::restore).collect(), rest);
            self.out.at = saved;
            self.out.switch_to(rest);
        }
        if let Some(PatternKind::Lazy(inner)) = rows[0].test.map(|test| &test.pattern.kind)
            && matches!(inner.kind, PatternKind::Any)
        {
            let kind = self.kind_of(inner.ty, rows[0].row.scope);
            self.force(step.value, kind);
        }
        self.open_rows(step, rows);
    }

    /// Two names may be one constructor, so the rows are tried in order, a run of one name at a time.
    fn switch_on_extension(&mut self, step: Step, rows: Vec<Candidate<'a>>) {
        let constructor = |row: &Candidate<'a>| match row.test.map(|test| &test.pattern.kind) {
            Some(PatternKind::Construct(used, args, _)) => Some((&used.constructor.tag, args.is_empty())),
            _ => None,
        };
        let start = self.out.at;
        let runs: Vec<_> = rows.chunk_by(|a, b| constructor(a) == constructor(b)).collect();
        for run in runs {
            let next = self.out.block(&[]);
            if let Some((Tag::Extension(path), constant)) = constructor(&run[0]) {
                let expected = self.extension(path, run[0].row.scope);
                let found =
                    if constant { step.value } else { self.out.load_varied(step.value, 0, Kind::Value) };
                let same = self.out.test(Comparison::Equal, found, expected);
                self.out.require(same, next);
            }
            self.branch(Step { fail: next, ..step }, run.to_vec());
            self.out.at = start;
            self.out.switch_to(next);
        }
        self.out.jump(step.fail, &[]);
    }
}
