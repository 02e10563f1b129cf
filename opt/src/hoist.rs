//! Moves invariant instructions and bounds checks out of loops that make no calls. Across a call, a value would
//! have to be saved, which costs as much as computing it again.

use mlcc_ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edit::{Edit, Table, branch};

/// For one loop, so that the values it keeps still fit in registers.
const MAX_HOISTED: usize = 14;

/// What a loop may change.
#[derive(Default)]
struct Writes {
    everything: bool,
    fields: FxHashSet<u32>,
    /// The kinds of the elements stored.
    elements: FxHashSet<Kind>,
}

struct Hoister<'a> {
    function: &'a mut Function,
    loops: &'a Loops,
    /// The block of each variable, or the entry once it has left its loop.
    homes: Table<Var, BlockId>,
    /// The variables that are used as arrays, and so are never immediates unless the function refines types.
    arrays: FxHashSet<Operand>,
    /// The array that each length is of.
    lengths: FxHashMap<Operand, Operand>,
    changed: bool,
}

pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    if !cfg.has_cycle() {
        return false;
    }
    let dominators = Dominators::new(&cfg);
    let (loops, cold) = (Loops::new(&cfg, &dominators), function.cold_blocks(&cfg.order));
    let mut bodies: FxHashMap<BlockId, Vec<BlockId>> = FxHashMap::default();
    let (mut homes, mut lengths) = (Table::new(function.vars.len(), Function::ENTRY), FxHashMap::default());
    for &id in &cfg.order {
        let block = &function.blocks[id];
        block.definitions().for_each(|var| homes[var] = id);
        let measures = block.instrs.iter().filter(|instr| instr.op == Op::ArrayLength);
        lengths.extend(measures.filter_map(|instr| Some((Operand::Var(instr.result?), instr.args[0]))));
        let around = std::iter::successors(loops.header(id), |&header| loops.parent(header));
        around.take(8).for_each(|header| bodies.entry(header).or_default().push(id));
    }
    let is_outer = |header| bodies[&header].iter().any(|&block| loops.header(block) != Some(header));
    let arrays = lengths.values().copied().collect();
    let mut hoister = Hoister { function, loops: &loops, homes, arrays, lengths, changed: false };
    for &header in cfg.order.iter().filter(|&&block| bodies.contains_key(&block) && !is_outer(block)) {
        let body = &bodies[&header];
        let calls = |block: &BlockId| matches!(hoister.function.blocks[*block].exit, Exit::Call(_));
        let latches = &cfg.predecessors(header)[1..];
        let always = |block: BlockId| latches.iter().all(|&latch| dominators.dominates(block, latch));
        if !body.iter().any(|block| calls(block) && always(*block)) && !cold[header] {
            let mut writes = writes(hoister.function, body);
            writes.everything |= body.iter().any(calls);
            let regular: Vec<_> = body.iter().copied().filter(|&block| always(block)).collect();
            let telling = telling_blocks(hoister.function, body);
            let forms_known = telling.iter().all(|&block| always(block));
            hoister.hoist(header, cfg.predecessors(header)[0], &regular, &writes, &telling, forms_known);
        }
    }
    hoister.changed
}

fn writes(function: &Function, body: &[BlockId]) -> Writes {
    let mut writes = Writes::default();
    for instr in body.iter().flat_map(|&block| &function.blocks[block].instrs) {
        match instr.op {
            Op::Store { index } => drop(writes.fields.insert(index)),
            Op::ArraySet => drop(writes.elements.insert(function.kind(instr.args[2]))),
            Op::BytesSet { .. } | Op::BytesBlit | Op::BytesFill => {}
            op => writes.everything |= op.effect() == Effect::Writes,
        }
    }
    writes
}

/// The blocks of a loop whose branch may be what shows that an invariant object can be read. That is any
/// branch, but a bounds check, on a value that does not depend on the turn.
fn telling_blocks(function: &Function, body: &[BlockId]) -> FxHashSet<BlockId> {
    let (mut silent, mut telling) = (FxHashSet::default(), FxHashSet::default());
    let counters = counters(function, body);
    for &id in body {
        let block = &function.blocks[id];
        // An integer that is passed on may be the outcome of an earlier test, unless it is a counter.
        let is_data =
            |at: usize| function.vars[block.params[at]] != Kind::Int || counters.contains(&(id, at));
        silent.extend(
            (0..block.params.len()).filter(|&at| is_data(at)).map(|at| Operand::Var(block.params[at])),
        );
        for instr in &block.instrs {
            if instr.op == Op::IntTest(Test::Below) || instr.args.iter().any(|arg| silent.contains(arg)) {
                silent.extend(instr.result.map(Operand::Var));
            }
        }
        if let Exit::Branch { test: value, .. } | Exit::Switch { on: value, .. } = block.exit
            && (function.refines || !silent.contains(&value))
        {
            telling.insert(id);
        }
    }
    telling
}

/// The parameters, by block and position, that a loop passes the results of its own arithmetic.
fn counters(function: &Function, body: &[BlockId]) -> FxHashSet<(BlockId, usize)> {
    let (mut numbers, mut counters) = (FxHashSet::default(), FxHashSet::default());
    for block in body.iter().map(|&id| &function.blocks[id]) {
        let arithmetic = block.instrs.iter().filter(|instr| matches!(instr.op, Op::Int(_)));
        numbers.extend(arithmetic.filter_map(|instr| instr.result.map(Operand::Var)));
        block.exit.for_each_edge(|edge| {
            for (at, (arg, &param)) in edge.args.iter().zip(&function.blocks[edge.block].params).enumerate() {
                if numbers.contains(arg) {
                    counters.insert((edge.block, at));
                    numbers.insert(param.into());
                }
            }
        });
    }
    counters
}

impl Hoister<'_> {
    fn is_invariant(&self, header: BlockId, operand: Operand) -> bool {
        operand.var().is_none_or(|var| self.loops.header(self.homes[var]) != Some(header))
    }

    fn is_stable(&self, instr: &Instr, writes: &Writes) -> bool {
        let Some(result) = instr.result.filter(|_| !writes.everything) else { return false };
        let clashes = |&stored: &Kind| {
            stored.agrees_with(self.function.vars[result])
                && !(stored == Kind::Int && !self.function.refines && self.arrays.contains(&result.into()))
        };
        match instr.op {
            Op::Load { index, .. } => !writes.fields.contains(&index),
            Op::ArrayGet => !writes.elements.iter().any(clashes),
            _ => false,
        }
    }

    /// The constant exception that a block raises at once.
    fn failure(&self, block: BlockId) -> Option<Operand> {
        match &self.function.blocks[block] {
            Block { instrs, exit: Exit::Raise(exception @ Operand::Static(_)), .. } if instrs.is_empty() => {
                Some(*exception)
            }
            _ => None,
        }
    }

    /// `regular` has the blocks that run at every full turn, in order.
    fn hoist(
        &mut self,
        header: BlockId,
        mut preheader: BlockId,
        regular: &[BlockId],
        writes: &Writes,
        telling: &FxHashSet<BlockId>,
        mut forms_known: bool,
    ) {
        // Nothing has happened in this turn that an earlier failure would undo, but failures with this exception.
        let (mut pristine, mut raised) = (true, None);
        // No test so far can be what shows that an index is in range, or which constructor a block has; and
        // `forms_known` likewise for a value's being a block.
        let mut indices_known = true;
        let (mut checked, mut budget) = (Vec::new(), MAX_HOISTED);
        for (position, &id) in regular.iter().enumerate() {
            let mut test = None;
            let mut kept = Vec::new();
            for instr in std::mem::take(&mut self.function.blocks[id].instrs) {
                let movable = match (instr.op, instr.op.effect()) {
                    (
                        Op::IntTest(_) | Op::FloatTest(_) | Op::WordTest(_) | Op::IsInt | Op::IsClosureOf(_),
                        _,
                    ) => false,
                    (Op::Int(_) | Op::Word(_), Effect::Guarded) => {
                        matches!(instr.args[1], Operand::Int(1..) | Operand::Word(1..))
                    }
                    (_, Effect::None) => true,
                    // The test of a closure's code may be what shows that the globals it reads are set.
                    (Op::GetGlobal(_), _) if self.function.refines && !forms_known => false,
                    (Op::GetGlobal(_), _) => !self.function.runs_once || !writes.everything,
                    (Op::Load { varied: true, .. }, _) if !indices_known => false,
                    (_, Effect::Guarded) => forms_known,
                    (Op::ArrayGet, _) => {
                        let in_range = indices_known || checked.contains(&(instr.args[0], instr.args[1]));
                        forms_known && in_range && self.is_stable(&instr, writes)
                    }
                    _ => forms_known && self.is_stable(&instr, writes),
                };
                pristine &= instr.op.effect() != Effect::Writes;
                match instr.result {
                    Some(var)
                        if movable
                            && budget > 0
                            && instr.args.iter().all(|&arg| self.is_invariant(header, arg)) =>
                    {
                        (self.homes[var], budget, self.changed) = (Function::ENTRY, budget - 1, true);
                        self.function.blocks[preheader].instrs.push(instr);
                    }
                    result => {
                        if matches!(self.function.blocks[id].exit, Exit::Branch { test, .. } if test.var() == result)
                        {
                            test = Some(instr.clone());
                        }
                        kept.push(instr);
                    }
                }
            }
            self.function.blocks[id].instrs = kept;
            let next = regular.get(position + 1).copied();
            let (yes, no) = match &self.function.blocks[id].exit {
                Exit::Branch { yes, no, .. } => (yes.block, no.block),
                Exit::Jump(_) => continue,
                _ => return,
            };
            let failure = self
                .failure(no)
                .filter(|&exception| Some(yes) == next && *raised.get_or_insert(exception) == exception);
            pristine &= failure.is_some();
            let Some(test) = test else { return };
            let invariant = test.args.iter().all(|&arg| self.is_invariant(header, arg));
            if pristine && invariant && test.op == Op::IntTest(Test::Below) {
                checked.extend(self.lengths.get(&test.args[1]).map(|&array| (array, test.args[0])));
                preheader = self.move_check(preheader, &test, no);
                continue;
            }
            indices_known = false;
            forms_known &= !telling.contains(&id);
        }
    }

    /// Repeats a check before the loop, where the simplifier will see that it decides the one inside. Gives the
    /// new preheader.
    fn move_check(&mut self, preheader: BlockId, test: &Instr, failure: BlockId) -> BlockId {
        let function = &mut *self.function;
        let outcome = function.emit(preheader, test.op, &test.args, Kind::Int);
        let (yes, no) = (function.add_block(&[]), function.blocks.push(function.blocks[failure].clone()));
        function.blocks[yes].exit =
            std::mem::replace(&mut function.blocks[preheader].exit, branch(outcome, yes, no));
        self.changed = true;
        yes
    }
}
