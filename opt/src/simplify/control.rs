//! Copies jumps, branches and switches, and joins the paths that meet at a block.

use cranelift_entity::EntityRef;
use mlcc_ir::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Simplifier;
use super::builder::Lesson;
use super::memory::Memory;
use crate::edit::{branch, jump};
use crate::range::Range;

/// How many relays one jump goes past.
const MAX_RELAYS: usize = 12;

/// A block of the output that has no exit yet.
struct Arrival {
    block: BlockId,
    args: Operands,
    memory: Memory,
    location: Location,
}

/// The paths that have come to a block of the input.
#[derive(Default)]
pub struct Join {
    arrivals: Vec<Arrival>,
    /// Its copy, if it is the header of a loop that is being copied.
    header: Option<BlockId>,
}

/// Where control goes, with the arguments that follow a call's results.
#[derive(Clone)]
pub enum Target {
    Block {
        frame: usize,
        block: BlockId,
        args: Operands,
    },
    /// A join that stands for no block of the input.
    Join(usize),
}

impl Simplifier<'_, '_> {
    pub(super) fn target(&self, frame: usize, edge: &Edge) -> Target {
        Target::Block { frame, block: edge.block, args: self.operands(frame, &edge.args) }
    }

    pub(super) fn arrive(&mut self, join: usize, block: BlockId, args: Operands) {
        let join = &mut self.joins[join];
        match join.header {
            Some(header) => self.out.close(block, jump(header, args)),
            None => join.arrivals.push(Arrival {
                block,
                args,
                memory: self.memory.clone(),
                location: self.out.location,
            }),
        }
    }

    /// Ends the output block `from` by sending `values` to a target, or out of the function.
    pub(super) fn send(
        &mut self,
        from: BlockId,
        target: Option<Target>,
        mut values: Operands,
        leave: fn(Operands) -> Exit,
    ) {
        match target {
            None => self.out.close(from, leave(values)),
            Some(Target::Join(join)) => self.arrive(join, from, values),
            Some(Target::Block { frame, block, args }) => {
                values.extend(args);
                self.go(from, frame, block, values);
            }
        }
    }

    pub(super) fn give_back(&mut self, from: BlockId, target: Option<Target>, results: Operands) {
        self.send(from, target, results, Exit::Return);
    }

    fn leave(&mut self, from: BlockId, frame: usize, exit: &Exit) {
        match exit {
            Exit::Return(results) => {
                self.give_back(from, self.frames[frame].next.clone(), self.operands(frame, results))
            }
            Exit::Raise(exception) => {
                let exception = self.operands(frame, &[*exception]);
                self.send(from, self.frames[frame].handler.clone(), exception, |values| {
                    Exit::Raise(values[0])
                });
            }
            _ => {}
        }
    }

    fn go(&mut self, from: BlockId, frame: usize, mut id: BlockId, mut args: Operands) {
        let template = self.frames[frame].template.clone();
        for _ in 0..MAX_RELAYS {
            if !template.traits[id].is_relay {
                break;
            }
            let block = &template.function.blocks[id];
            for (param, &arg) in block.params.iter().zip(&args) {
                self.values[self.frames[frame].values + param.index()] = arg;
            }
            match self.decided_edge(frame, &block.exit) {
                Some(edge) => (id, args) = (edge.block, self.operands(frame, &edge.args)),
                None if matches!(block.exit, Exit::Branch { .. } | Exit::Switch { .. }) => break,
                None => return self.leave(from, frame, &block.exit),
            }
        }
        self.arrive(self.frames[frame].joins + id.index(), from, args);
    }

    fn follow(&mut self, from: BlockId, edge: &Edge) {
        self.go(from, self.top(), edge.block, self.operands(self.top(), &edge.args));
    }

    fn decided_edge<'e>(&self, frame: usize, exit: &'e Exit) -> Option<&'e Edge> {
        let known =
            |operand| if let Operand::Int(int) = self.operand(frame, operand) { Some(int) } else { None };
        match exit {
            Exit::Jump(edge) => Some(edge),
            Exit::Branch { test, yes, no } => Some(if known(*test)? != 0 { yes } else { no }),
            Exit::Switch { on, cases, default } => Some(
                cases.binary_search_by_key(&known(*on)?, |case| case.0).map_or(default, |at| &cases[at].1),
            ),
            _ => None,
        }
    }

    /// Enters the block where the arrivals at a join go on, if there are any, and gives its arguments.
    pub(super) fn gather(&mut self, join: usize, kind: impl Fn(usize) -> Kind) -> Option<Operands> {
        let mut arrivals = std::mem::take(&mut self.joins[join].arrivals);
        if arrivals.len() <= 1 {
            let arrival = arrivals.pop()?;
            self.out.enter(arrival.block);
            self.memory = arrival.memory;
            return Some(arrival.args);
        }
        let parent = self.out.common_dominator(arrivals.iter().map(|arrival| arrival.block));
        let block = self.out.add_block(parent, Lesson::Nothing);
        let mut values = arrivals[0].args.clone();
        let mut differing = SmallVec::<[usize; 8]>::new();
        for (index, value) in values.iter_mut().enumerate() {
            let given = arrivals.iter().map(|arrival| arrival.args[index]);
            if given.clone().any(|arg| arg != *value) {
                let all_ints = given.clone().all(|arg| self.out.function.kind(arg) == Kind::Int);
                let range =
                    given.map(|arg| self.out.inherent_range(arg)).reduce(Range::hull).unwrap_or(Range::ANY);
                *value = self.out.add_param(block, if all_ints { Kind::Int } else { kind(index) }, range);
                differing.push(index);
            }
        }
        self.memory = arrivals[0].memory.clone();
        for arrival in arrivals {
            self.memory.intersect(&arrival.memory);
            self.out.location = arrival.location;
            self.out.close(
                arrival.block,
                jump(block, differing.iter().map(|&index| arrival.args[index]).collect()),
            );
        }
        self.out.enter(block);
        Some(values)
    }

    /// Jumps to a new loop header and gives its parameters.
    pub(super) fn open_loop(
        &mut self,
        join: usize,
        args: Operands,
        kind: impl Fn(usize) -> Kind,
    ) -> Operands {
        let header = self.out.add_block(self.out.current, Lesson::Nothing);
        let params =
            (0..args.len()).map(|index| self.out.add_param(header, kind(index), Range::ANY)).collect();
        self.out.close(self.out.current, jump(header, args));
        self.out.enter(header);
        self.joins[join].header = Some(header);
        self.memory = Memory::default();
        params
    }

    pub(super) fn exit(&mut self, function: &Function, exit: &Exit) {
        let frame = self.top();
        if let Some(edge) = self.decided_edge(frame, exit) {
            return self.follow(self.out.current, edge);
        }
        match exit {
            Exit::Branch { test, yes, no } => self.branch(self.operand(frame, *test), yes, no),
            Exit::Switch { on, cases, default } => self.switch(self.operand(frame, *on), cases, default),
            Exit::Call(call) => self.call(function, call),
            _ => self.leave(self.out.current, frame, exit),
        }
    }

    /// Tests only by `Equal`, `Less` and `Below`, so that a test and its negation are one fact.
    fn branch(&mut self, test: Operand, yes: &Edge, no: &Edge) {
        let negation = match self.out.definition(test) {
            Some((Op::Int(Arith::Xor), &[inner, Operand::Int(1)])) => Some(self.out.resolve(inner)),
            Some((Op::IntTest(Test::NotEqual), &[a, b])) => Some(self.test(Test::Equal, a, b)),
            Some((Op::IntTest(Test::LessEqual), &[a, b])) => Some(self.test(Test::Less, b, a)),
            _ => None,
        };
        let from = self.out.current;
        match (negation, test) {
            (Some(negation), _) => self.branch(negation, no, yes),
            (None, Operand::Var(var)) => {
                let [if_yes, if_no] =
                    [true, false].map(|outcome| self.out.add_block(from, Lesson::Test(var, outcome)));

                self.out.close(from, branch(test, if_yes, if_no));
                self.follow(if_yes, yes);
                self.follow(if_no, no);
            }
            (None, constant) => self.follow(from, if constant == Operand::Int(0) { no } else { yes }),
        }
    }

    fn switch(&mut self, on: Operand, cases: &[(i64, Edge)], default: &Edge) {
        let (from, range) = (self.out.current, self.out.range(on));
        let Operand::Var(var) = on else { return };
        let mut cases: Vec<_> =
            cases.iter().filter(|case| range.contains(case.0)).map(|(n, e)| (*n, e)).collect();
        let function = &self.frames[self.top()].template.function;
        let never = &function.blocks[default.block];
        let complete = cases.len() as i64 > range.high - range.low
            || never.instrs.is_empty() && never.exit == Exit::Unreachable;
        let default = if complete && let Some(last) = cases.last() { last.1 } else { default };
        let mut spans: FxHashMap<&Edge, Range> = FxHashMap::default();
        for &(case, edge) in &cases {
            let span = spans.entry(edge).or_insert(Range::exactly(case));
            *span = span.hull(Range::exactly(case));
        }
        if !complete || cases.is_empty() {
            spans.insert(default, range);
        }
        cases.retain(|case| case.1 != default);
        match *cases {
            [] => return self.follow(from, default),
            [(case, edge)] => {
                let test = self.test(Test::Equal, on, Operand::Int(case));
                return self.branch(test, edge, default);
            }
            _ => {}
        }
        let mut landings: FxHashMap<&Edge, BlockId> = FxHashMap::default();
        let mut land = |this: &mut Self, edge| {
            Edge::to(*landings.entry(edge).or_insert_with(|| {
                let landing = this.out.add_block(from, Lesson::Within(var, spans[edge]));
                this.follow(landing, edge);
                landing
            }))
        };
        let cases: Vec<_> = cases.into_iter().map(|(case, edge)| (case, land(self, edge))).collect();
        let default = land(self, default);

        self.out.close(from, Exit::Switch { on, cases, default });
    }
}
