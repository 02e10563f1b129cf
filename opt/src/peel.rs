//! Moves the cheap ways out of a function, such as a recursion's base cases, into its callers. Those calls
//! then cost no frame.

use mlcc_ir::*;
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::edit::{Edit, block_cost, call, jump, operands};
use crate::{census, ssa};

/// Of the code that goes to each caller, and to all of them.
const MAX_COST: usize = 16;
const MAX_TOTAL: usize = 400;
/// Of returning from the code that is moved, if every way out of a test is as likely as the others.
const MIN_CHANCE: f32 = 0.1;

/// The start of a function, unfolded into a tree.
enum Prefix {
    /// A block on the way to a return, and what follows each of its successors.
    Step(BlockId, Vec<(BlockId, Prefix)>),
    Rest,
}

fn prefix(function: &Function, id: BlockId, path: &mut Vec<BlockId>, budget: &mut usize) -> Prefix {
    let block = &function.blocks[id];
    let most = if matches!(block.exit, Exit::Return(_)) { Effect::Allocates } else { Effect::Reads };
    let cost =
        if matches!(block.exit, Exit::Switch { .. }) { block.instrs.len() + 3 } else { block_cost(block) };
    let cheap = cost <= *budget
        && block.instrs.iter().all(|instr| instr.op.effect() <= most && crate::edit::cost(instr) != 4);
    if !cheap
        || path.contains(&id)
        || path.len() > 7
        || matches!(block.exit, Exit::Call(_) | Exit::Raise(_) | Exit::Unreachable)
    {
        return Prefix::Rest;
    }
    let mut successors = Vec::new();
    block.exit.for_each_edge(|edge| successors.push(edge.block));
    successors.sort_by_key(|&next| (!matches!(function.blocks[next].exit, Exit::Return(_)), next));
    successors.dedup();
    if successors.len() > 24 {
        return Prefix::Rest;
    }
    *budget -= cost;
    path.push(id);
    let next: Vec<_> =
        successors.into_iter().map(|next| (next, prefix(function, next, path, budget))).collect();
    path.pop();
    if !next.is_empty() && next.iter().all(|step| matches!(step.1, Prefix::Rest)) {
        *budget += cost;
        return Prefix::Rest;
    }
    Prefix::Step(id, next)
}

fn chance_of_return(function: &Function, tree: &Prefix) -> f32 {
    let Prefix::Step(_, next) = tree else { return 0.0 };
    let fails = |block: BlockId| {
        function.blocks[block].instrs.is_empty() && matches!(function.blocks[block].exit, Exit::Raise(_))
    };
    let ways = next.iter().filter(|step| !fails(step.0)).count();
    if ways == 0 {
        1.0
    } else {
        next.iter().map(|step| chance_of_return(function, &step.1)).sum::<f32>() / ways as f32
    }
}

pub fn run(context: &mut Context) {
    census::count(context);
    census::mark_rare(context);
    for id in context.live.clone() {
        let (function, notes) = (&context.program.functions[id], &context.notes[id]);
        let makes_calls = function
            .blocks
            .values()
            .any(|block| matches!(&block.exit, Exit::Call(call) if call.next.is_some()));
        let called = notes.summary.recursive || notes.calls > 0 && notes.closures == 0;
        if notes.rare || !called || !makes_calls || function.inline == Inline::Never {
            continue;
        }
        let mut budget = MAX_COST.min(MAX_TOTAL / (notes.calls as usize + 1));
        let tree = prefix(function, Function::ENTRY, &mut Vec::new(), &mut budget);
        if chance_of_return(function, &tree) >= MIN_CHANCE {
            let wrapper = wrapper(function, &tree, context.program.functions.next_key());
            let worker = worker(function, &tree);
            context.split(id, wrapper, worker);
            context.notes[id].optional = true;
        }
    }
}

fn wrapper(function: &Function, tree: &Prefix, worker: FuncId) -> Function {
    let mut wrapper = function.blank();
    let entry = wrapper.add_block(&function.param_kinds(Function::ENTRY));
    let rest = wrapper.add_block(&[]);
    let params = operands(wrapper.params());
    wrapper.blocks[rest].exit = call(worker, params.clone(), None);
    let start = unfold(function, tree, &mut wrapper, rest, &mut FxHashMap::default());
    wrapper.blocks[entry].exit = jump(start, params);
    wrapper
}

/// Copies a tree with new variables, and sends the other paths to `rest`.
fn unfold(
    function: &Function,
    tree: &Prefix,
    out: &mut Function,
    rest: BlockId,
    names: &mut FxHashMap<Var, Var>,
) -> BlockId {
    let Prefix::Step(id, next) = tree else { return rest };
    let mut block = function.blocks[*id].clone();
    let results = block.instrs.iter_mut().filter_map(|instr| instr.result.as_mut());
    for var in block.params.iter_mut().chain(results) {
        let new = out.vars.push(function.vars[*var]);
        names.insert(std::mem::replace(var, new), new);
    }
    block.for_each_operand_mut(|operand| *operand = operand.var().map_or(*operand, |var| names[&var].into()));
    let copies: FxHashMap<_, _> =
        next.iter().map(|(next, tree)| (*next, unfold(function, tree, out, rest, names))).collect();
    block.exit.for_each_edge_mut(|edge| edge.block = copies[&edge.block]);
    if let Exit::Switch { cases, default, .. } = &mut block.exit {
        cases.retain(|case| case.1 != *default);
    }
    out.blocks.push(block)
}

/// The function, less the tests that the wrapper has made.
fn worker(function: &Function, tree: &Prefix) -> Function {
    fn rests(tree: &Prefix) -> usize {
        if let Prefix::Step(_, next) = tree { next.iter().map(|step| rests(&step.1)).sum() } else { 1 }
    }
    let mut worker = Function { takes_closure: false, ..function.clone() };
    let (cfg, has_one_way_on) = (Cfg::new(function), rests(tree) == 1);
    let (mut work, mut copied) = (vec![(Function::ENTRY, tree)], Vec::new());
    while let Some((id, tree)) = work.pop() {
        let Prefix::Step(_, next) = tree else { continue };
        if rests(tree) == 0 {
            worker.blocks[id].exit = Exit::Unreachable;
            continue;
        }
        for (successor, subtree) in next {
            let Prefix::Step(original, _) = *subtree else { continue };
            let is_shared = cfg.predecessors(original).len() > 1 && function.is_join(&cfg, original);
            if !is_shared && !matches!(tree, Prefix::Step(own, _) if *own != id) {
                work.push((*successor, subtree));
            } else if rests(subtree) == 0 || has_one_way_on {
                // Other paths go through here too, so this one gets a copy. With one way on, a loop keeps one entry.
                let copy = worker.blocks.push(function.blocks[original].clone());
                worker.blocks[id].exit.for_each_edge_mut(|edge| {
                    edge.block = if edge.block == original { copy } else { edge.block }
                });
                copied.push((original, copy));
                work.push((copy, subtree));
            }
        }
    }
    let vars: Vec<Var> = copied.iter().flat_map(|pair| function.blocks[pair.0].definitions()).collect();
    for block in copied.into_iter().flat_map(|pair| [pair.0, pair.1]) {
        if matches!(worker.blocks[block].exit, Exit::Branch { .. } | Exit::Switch { .. }) {
            ssa::split_edges(&mut worker, block);
        }
    }
    ssa::repair(&mut worker, &vars);
    worker
}
