//! Proves integer tests from the branches that dominate them and from the steps of loop counters. This removes
//! bounds checks, and the sign corrections of divisions. It follows ABCD (Bodík, Gupta and Sarkar, 2000), with
//! intervals to show that no sum wraps.

use mlcc_ir::*;

use crate::edit::{Edit, Origin, Origins, Table};
use crate::range::{MAX_INT, MIN_INT, Range};

/// How many of a variable's facts are looked at, and how many steps a proof may take.
const MAX_FACTS: usize = 24;
const MAX_STEPS: u32 = 60;

/// `low <= high + slack` wherever `block` dominates.
#[derive(Clone, Copy)]
struct Fact {
    block: BlockId,
    low: Operand,
    high: Operand,
    slack: i64,
}

struct Prover<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    dominators: Dominators,
    origins: Origins,
    ranges: Table<Var, Range>,
    facts: Table<Var, Vec<Fact>>,
}

pub fn run(function: &mut Function) -> bool {
    let matters =
        |instr: &Instr| matches!(instr.op, Op::IntTest(Test::Below) | Op::Int(Arith::Div | Arith::Rem));
    if !function.blocks.values().flat_map(|block| &block.instrs).any(matters) {
        return false;
    }
    let cfg = Cfg::new(function);
    let (origins, count) = (function.origins(&cfg.order), function.vars.len());
    let (ranges, facts) = (Table::new(count, Range::ANY), Table::new(count, Vec::new()));
    let mut prover =
        Prover { function, cfg: &cfg, dominators: Dominators::new(&cfg), origins, ranges, facts };
    // The first walk learns what a loop's body makes of any input, and the second what follows at its header.
    for _ in 0..if cfg.has_cycle() { 2 } else { 1 } {
        prover.facts = Table::new(count, Vec::new());
        cfg.order.iter().for_each(|&block| prover.learn(block));
    }
    let mut edits = Vec::new();
    for &id in &cfg.order {
        let instrs = function.blocks[id].instrs.iter().enumerate();
        edits.extend(instrs.filter_map(|(at, instr)| Some((id, at, prover.improve(instr, id)?))));
    }
    let changed = !edits.is_empty();
    edits.into_iter().for_each(|(block, at, instr)| function.blocks[block].instrs[at] = instr);
    changed
}

impl Prover<'_> {
    fn improve(&self, instr: &Instr, at: BlockId) -> Option<Instr> {
        let &[a, b] = &instr.args[..] else { return None };
        let prove = |low, high, slack| self.prove(low, high, slack, at, &mut { MAX_STEPS });
        let natural = |operand| prove(Operand::Int(0), operand, 0);
        let decided =
            |outcome: i64| Some(crate::ssa::assign(instr.result?, Operand::Int(outcome), instr.location));
        let with = |arith| Some(Instr { op: Op::Int(arith), ..instr.clone() });
        match instr.op {
            Op::IntTest(Test::Below) if natural(a) && prove(a, b, -1) => decided(1),
            Op::IntTest(Test::Less) if prove(a, b, -1) => decided(1),
            Op::IntTest(Test::Less) if prove(b, a, 0) => decided(0),
            Op::IntTest(test) => decided(self.range(a, at).decide(test, self.range(b, at))?.into()),
            Op::Int(Arith::Div) if natural(a) && natural(b) => with(Arith::DivPositive),
            Op::Int(Arith::Rem) if natural(a) && natural(b) => with(Arith::RemPositive),
            _ => None,
        }
    }

    fn inherent(&self, operand: Operand) -> Range {
        match operand {
            Operand::Int(int) => Range::exactly(int),
            Operand::Var(var) => self.ranges[var],
            _ => Range::ANY,
        }
    }

    fn facts(&self, operand: Operand, at: BlockId) -> impl Iterator<Item = &Fact> {
        let all = operand.var().into_iter().flat_map(|var| self.facts[var].iter().rev().take(4 * MAX_FACTS));
        all.filter(move |fact| self.dominators.dominates(fact.block, at)).take(MAX_FACTS)
    }

    fn range(&self, operand: Operand, at: BlockId) -> Range {
        self.range_through(operand, at, 2)
    }

    fn range_through(&self, operand: Operand, at: BlockId, depth: u32) -> Range {
        let inherent = self.inherent(operand);
        if depth == 0 {
            return inherent;
        }
        let range = self.facts(operand, at).take(8).fold(inherent, |range, fact| {
            range.meet(match fact.low == operand {
                true => Range::new(MIN_INT, self.range_through(fact.high, at, depth - 1).high + fact.slack),
                false => Range::new(self.range_through(fact.low, at, depth - 1).low - fact.slack, MAX_INT),
            })
        });
        if range.low <= range.high { range } else { inherent }
    }

    fn add(&mut self, block: BlockId, low: Operand, high: Operand, slack: i64) {
        for var in [low, high].into_iter().filter_map(Operand::var).filter(|_| low != high) {
            self.facts[var].push(Fact { block, low, high, slack });
        }
    }

    /// The test whose branch leads only to this block, and its outcome.
    fn condition(&self, block: BlockId) -> Option<(Test, Operand, Operand, bool)> {
        let &[from] = self.cfg.predecessors(block) else { return None };
        let Exit::Branch { test, yes, .. } = &self.function.blocks[from].exit else { return None };
        let Instr { op: Op::IntTest(test), args, .. } = self.function.definition(&self.origins, *test)?
        else {
            return None;
        };
        Some((*test, args[0], args[1], yes.block == block))
    }

    fn learn(&mut self, id: BlockId) {
        match self.condition(id) {
            Some((Test::Less, a, b, true)) => self.add(id, a, b, -1),
            Some((Test::Less, a, b, false)) => self.add(id, b, a, 0),
            Some((Test::Below, a, b, true)) if self.range(b, id).low >= 0 => {
                self.add(id, Operand::Int(0), a, 0);
                self.add(id, a, b, -1);
            }
            Some((Test::Equal, a, b, false)) if self.function.kind(a) == Kind::Int => {
                for (low, high) in [(a, b), (b, a)] {
                    if self.prove(low, high, 0, id, &mut 12) {
                        self.add(id, low, high, -1);
                    }
                }
            }
            _ => {}
        }
        let (function, block) = (self.function, &self.function.blocks[id]);
        for (index, &param) in block.params.iter().enumerate() {
            if function.vars[param] == Kind::Int && function.is_join(self.cfg, id) {
                let given = self
                    .cfg
                    .predecessors(id)
                    .iter()
                    .map(|&from| self.range(function.jump_args(from)[index], from));
                self.ranges[param] = given.reduce(Range::hull).unwrap_or(Range::ANY);
                if self.cfg.has_back_edge(id) {
                    self.learn_counter(id, index);
                }
            }
        }
        for instr in &block.instrs {
            if matches!(instr.op, Op::ArrayMake(_) | Op::ArrayCreate(_) | Op::BytesCreate) {
                self.learn_length(id, instr.args[0]);
            }
            let (Some(var), range) = (instr.result, |index: usize| self.range(instr.args[index], id)) else {
                continue;
            };
            self.ranges[var] = match instr.op {
                Op::Int(arith) => range(0).arith(arith, range(1)),
                Op::Select => range(1).hull(range(2)),
                op => Range::of(op),
            };
        }
    }

    /// A length is small, and so is what it was computed from by adding a small constant.
    fn learn_length(&mut self, block: BlockId, length: Operand) {
        let term = match self.function.definition(&self.origins, length) {
            Some(Instr { op: Op::Int(Arith::Add), args, .. }) => Some((args[0], args[1])),
            _ => None,
        };
        for (operand, term) in term.into_iter().chain([(length, Operand::Int(0))]) {
            if let Operand::Int(term @ -0xffff..0xffff) = term {
                self.add(block, Operand::Int(0), operand, term);
                self.add(block, operand, Operand::Int(Range::LENGTH.high), -term);
            }
        }
    }

    /// The step from `counter` to `value`, if it is a sum of things whose range is known at a block.
    fn step(&self, counter: Operand, value: Operand, at: BlockId, depth: u32) -> Option<Range> {
        if value == counter {
            return Some(Range::exactly(0));
        }
        let depth = depth.checked_sub(1)?;
        if let Origin::Param(block, index) = self.origins[value.var()?] {
            let joins = self.function.is_join(self.cfg, block) && !self.cfg.has_back_edge(block);
            let mut steps =
                self.cfg.predecessors(block).iter().filter(|_| joins).map(|&from| {
                    self.step(counter, self.function.jump_args(from)[index as usize], from, depth)
                });
            let first = steps.next().filter(|_| self.cfg.predecessors(block).len() <= 6)??;
            return steps.try_fold(first, |all, step| Some(all.hull(step?)));
        }
        let Instr { op: Op::Int(arith @ (Arith::Add | Arith::Sub)), args, .. } =
            self.function.definition(&self.origins, value)?
        else {
            return None;
        };
        let term = self.range(args[1], at);
        let wraps = self.range(args[0], at).may_wrap(*arith, term);
        self.step(counter, args[0], at, depth).filter(|_| !wraps).map(|step| step.arith(*arith, term))
    }

    /// A counter that only moves one way stays on that side of its start. If it moves by one, and not once it has
    /// come to a limit, it also stays on this side of the limit.
    fn learn_counter(&mut self, header: BlockId, index: usize) {
        let (function, counter) = (self.function, Operand::Var(self.function.blocks[header].params[index]));
        let [entry, latches @ ..] = self.cfg.predecessors(header) else { return };
        let start = function.jump_args(*entry)[index];
        let next = |latch: BlockId| function.jump_args(latch)[index];
        if let [latch] = *latches
            && let Some(Instr { op: Op::Int(Arith::Add), args, .. }) =
                function.definition(&self.origins, next(latch))
            && let [from, Operand::Int(step @ (1 | -1))] = args[..]
            && let Some(limit) = self.limit(header, latch, counter, step).filter(|_| from == counter)
            && let (low, high) = if step == 1 { (start, limit) } else { (limit, start) }
            && self.prove(low, high, 0, *entry, &mut { MAX_STEPS })
        {
            self.add(header, low, counter, 0);
            self.add(header, counter, high, 0);
            return;
        }
        let steps = latches.iter().map(|&latch| self.step(counter, next(latch), latch, 4));
        match steps.reduce(|a, b| Some(a?.hull(b?))).flatten() {
            Some(step) if step.low >= 0 => self.add(header, start, counter, 0),
            Some(step) if step.high <= 0 => self.add(header, counter, start, 0),
            _ => {}
        }
    }

    /// A value from outside the loop that the counter has not come to whenever the loop goes round.
    fn limit(&self, header: BlockId, latch: BlockId, counter: Operand, step: i64) -> Option<Operand> {
        let path = std::iter::successors(Some(latch), |&block| self.dominators.parent(block));
        path.take_while(|&block| block != header).take(60).find_map(|block| {
            let limit = match (self.condition(block)?, step) {
                ((Test::Equal, a, b, false), _) | ((Test::Less, a, b, true), 1) if a == counter => b,
                ((Test::Equal, a, b, false), _) | ((Test::Less, a, b, true), -1) if b == counter => a,
                _ => return None,
            };
            self.is_outside(limit, header).then_some(limit)
        })
    }

    fn is_outside(&self, operand: Operand, block: BlockId) -> bool {
        operand.var().is_none_or(|var| !self.dominators.dominates(block, self.origins[var].block()))
    }

    /// The operands of a definition that does not wrap.
    fn exact(&self, operand: Operand, at: BlockId) -> Option<(Arith, Operand, Operand)> {
        let Instr { op: Op::Int(arith), args, .. } = self.function.definition(&self.origins, operand)? else {
            return None;
        };
        let sums = matches!(arith, Arith::Add | Arith::Sub);
        (!sums || !self.range(args[0], at).may_wrap(*arith, self.range(args[1], at)))
            .then_some((*arith, args[0], args[1]))
    }

    /// Tries to show that `low <= high + slack` at a block.
    fn prove(&self, low: Operand, high: Operand, slack: i64, at: BlockId, steps: &mut u32) -> bool {
        if low == high {
            return slack >= 0;
        }
        if *steps == 0 || slack.abs() > 1 << 60 {
            return false;
        }
        *steps -= 1;
        let range = |operand| self.range(operand, at);
        if range(low).high <= range(high).low + slack {
            return true;
        }
        if self.facts(low, at).any(|fact| fact.low == low && fact.high == high && fact.slack <= slack) {
            return true;
        }
        let mut via = |low, high, slack| self.prove(low, high, slack, at, steps);
        let by_low = match self.exact(low, at) {
            Some((Arith::Add, x, y)) => via(x, high, slack - range(y).high),
            Some((Arith::Sub, x, y)) => via(x, high, slack + range(y).low),
            Some((Arith::Rem | Arith::RemPositive, _, y)) => range(y).low >= 0 && via(y, high, slack + 1),
            Some((Arith::And, _, y)) => range(y).low >= 0 && via(y, high, slack),
            Some((Arith::ShiftRight | Arith::DivPositive, x, _)) => range(x).low >= 0 && via(x, high, slack),
            _ => false,
        };
        by_low
            || match (self.exact(high, at), low) {
                (Some((Arith::Add, x, Operand::Int(term))), _) => via(low, x, slack + term),
                (Some((Arith::Sub, x, y)), Operand::Int(int)) => via(y, x, slack - int),
                _ => false,
            }
            || self.facts(low, at).any(|fact| {
                fact.low == low && fact.high.var().is_some() && via(fact.high, high, slack - fact.slack)
            })
    }
}
