//! Returns the fields of a tuple, an option, a small record or a closure in registers.
//!
//! The function becomes a wrapper that calls a new worker and builds the object, and is inlined into its callers.
//! If the result may take several forms, a first result tells which: `2n` for the immediate `n`, and `2k + 1` for
//! the form `k`. The wrapper's call is not a tail call, so only functions whose tail calls soon end are split.

use mlcc_ir::*;

use crate::census;
use crate::context::Context;
use crate::edit::{Edit, branch, call, filler, jump, operands, read_of};
use crate::results::{self, Demand, Yield};

const MAX_RESULTS: usize = 6;

/// Where the fields of each form go among the new results.
struct Convention {
    /// The result that is replaced.
    index: usize,
    forms: Vec<(Op, Vec<(Kind, usize)>)>,
    slots: Vec<Kind>,
    has_marker: bool,
    /// Whether an immediate may be returned, and which if there is only one.
    immediate: Option<Option<i64>>,
}

pub fn run(context: &mut Context) {
    census::count(context);
    census::mark_rare(context);
    let bounded = census::bounded(context);
    let eligible = |id: FuncId| {
        let (function, notes) = (&context.program.functions[id], &context.notes[id]);
        bounded[id] && !notes.rare && notes.calls > 0 && function.inline != Inline::Never
    };
    for (id, index, yields, demand) in results::choose(context, &eligible, MAX_RESULTS) {
        let convention = Convention::new(index, &yields, &demand);
        split(context, id, &convention);
    }
}

impl Convention {
    fn new(index: usize, yields: &Yield, demand: &Demand) -> Convention {
        let may_be_immediate = yields.immediates.is_some();
        let has_marker = yields.forms.len() > 1 || may_be_immediate && demand.tests;
        let mut slots = if has_marker { vec![Kind::Int] } else { Vec::new() };
        let mut forms = Vec::new();
        for (op, kinds) in &yields.forms {
            let mut taken: Vec<usize> = if has_marker { vec![0] } else { Vec::new() };
            let mut place = |&kind: &Kind| {
                let free = (0..slots.len()).find(|slot| slots[*slot] == kind && !taken.contains(slot));
                // Forms do not share a place for pointers, so that each variable keeps to one type.
                let slot = free.filter(|_| kind != Kind::Value).unwrap_or(slots.len());
                slots.resize(slots.len().max(slot + 1), kind);
                taken.push(slot);
                (kind, slot)
            };
            forms.push((*op, kinds.iter().map(&mut place).collect()));
        }
        let only = yields.immediates.and_then(|range| range.single());
        Convention { index, forms, slots, has_marker, immediate: may_be_immediate.then_some(only) }
    }

    fn splice<T: Copy>(&self, results: &[T], slots: &[T]) -> Vec<T> {
        [&results[..self.index], slots, &results[self.index + 1..]].concat()
    }

    /// Ends a block of the worker by taking a result apart.
    fn take_apart(&self, worker: &mut Function, mut block: BlockId, results: &[Operand]) {
        let value = results[self.index];
        let fillers: Vec<_> = self.slots.iter().map(|&kind| filler(kind)).collect();
        let fork = |worker: &mut Function, block: &mut BlockId, test| {
            let (yes, no) = (worker.add_block(&[]), worker.add_block(&[]));
            worker.blocks[std::mem::replace(block, no)].exit = branch(test, yes, no);
            yes
        };
        if self.immediate.is_some() {
            let test = worker.emit(block, Op::IsInt, &[value], Kind::Int);
            let (here, mut slots) = (fork(worker, &mut block, test), fillers.clone());
            if self.has_marker {
                slots[0] = worker.emit(here, Op::Int(Arith::ShiftLeft), &[value, Operand::Int(1)], Kind::Int);
            }
            worker.blocks[here].exit = Exit::Return(self.splice(results, &slots).into());
        }
        for (number, (op, fields)) in self.forms.iter().enumerate() {
            let mut here = block;
            if number + 1 < self.forms.len() {
                let test = match *op {
                    Op::Alloc(Shape { tag: Tag::Data(tag), .. }) => {
                        let found = worker.emit(block, Op::Tag, &[value], Kind::Int);
                        worker.emit(
                            block,
                            Op::IntTest(Test::Equal),
                            &[found, Operand::Int(tag.into())],
                            Kind::Int,
                        )
                    }
                    Op::Closure(code) => worker.emit(block, Op::IsClosureOf(code), &[value], Kind::Int),
                    _ => unreachable!("forms differ by tag or by code"),
                };
                here = fork(worker, &mut block, test);
            }
            let mut slots = fillers.clone();
            if self.has_marker {
                slots[0] = Operand::Int(2 * number as i64 + 1);
            }
            for (index, &(kind, slot)) in (0..).zip(fields) {
                slots[slot] = worker.emit(here, read_of(*op, index), &[value], kind);
            }
            worker.blocks[here].exit = Exit::Return(self.splice(results, &slots).into());
        }
    }

    /// Ends the block of the wrapper that receives the worker's results.
    fn put_together(&self, wrapper: &mut Function, block: BlockId) {
        let received = operands(&wrapper.blocks[block].params);
        let (before, rest) = received.split_at(self.index);
        let (slots, after) = rest.split_at(self.slots.len());
        let give = |value: Operand| Exit::Return([before, &[value], after].concat().into());
        wrapper.refines = self.forms.len() > 1 && matches!(self.forms[0].0, Op::Closure(_));
        let mut cases = Vec::new();
        for (number, (op, fields)) in (0..).zip(&self.forms) {
            let here = wrapper.add_block(&[]);
            let fields: Operands = fields.iter().map(|field| slots[field.1]).collect();
            wrapper.blocks[here].exit = give(wrapper.emit(here, *op, &fields, Kind::Value));
            cases.push((2 * number + 1, Edge::to(here)));
        }
        if !self.has_marker {
            wrapper.blocks[block].exit = jump(cases[0].1.block, Operands::new());
            return;
        }
        let default = wrapper.add_block(&[]);
        wrapper.blocks[default].exit = match self.immediate {
            None => Exit::Unreachable,
            Some(Some(only)) => give(Operand::Int(only)),
            Some(None) => give(wrapper.emit(
                default,
                Op::Int(Arith::ShiftRight),
                &[slots[0], Operand::Int(1)],
                Kind::Int,
            )),
        };
        wrapper.blocks[block].exit = Exit::Switch { on: slots[0], cases, default: Edge::to(default) };
    }
}

fn split(context: &mut Context, id: FuncId, convention: &Convention) {
    let mut wrapper = context.program.functions[id].blank();
    let mut worker = Function { takes_closure: false, ..context.program.functions[id].clone() };
    for block in reverse_postorder(&worker) {
        if let Some((block, results)) = worker.returning(block) {
            convention.take_apart(&mut worker, block, &results);
        }
    }
    worker.results = convention.splice(&wrapper.results, &convention.slots).into();
    let entry = wrapper.add_block(&worker.param_kinds(Function::ENTRY));
    let landing = wrapper.add_block(&worker.results);
    wrapper.blocks[entry].exit =
        call(context.program.functions.next_key(), operands(wrapper.params()), Some(landing));
    convention.put_together(&mut wrapper, landing);
    context.split(id, wrapper, worker);
}
