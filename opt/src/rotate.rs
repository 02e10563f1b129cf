//! Moves the test of a loop from its top to its bottom, which saves a jump at each turn.

use mlcc_ir::*;

use crate::edit::block_cost;
use crate::ssa;

const MAX_COST: usize = 8;

pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    if !cfg.has_cycle() {
        return false;
    }
    let loops = Loops::new(&cfg, &Dominators::new(&cfg));
    let leaves = |header: BlockId, block: BlockId| match &function.blocks[block].exit {
        Exit::Branch { yes, no, .. } => {
            let raises = |block: BlockId| {
                matches!(function.blocks[block].exit, Exit::Raise(_))
                    && function.blocks[block].instrs.is_empty()
            };
            [yes, no].iter().any(|edge| !loops.contains(header, edge.block) && !raises(edge.block))
        }
        _ => false,
    };
    let tests_at_top = |&header: &BlockId| {
        let [_, latch] = *cfg.predecessors(header) else { return false };
        let tests_at_bottom =
            matches!(*cfg.predecessors(latch), [from] if from != header && leaves(header, from));
        let block = &function.blocks[header];
        let is_pure = block.instrs.iter().all(|instr| instr.op.effect() <= Effect::Reads);
        cfg.has_back_edge(header)
            && leaves(header, header)
            && !tests_at_bottom
            && is_pure
            && block_cost(block) <= MAX_COST
    };
    let headers: Vec<_> = cfg.order.iter().copied().filter(tests_at_top).collect();
    let mut copied = Vec::new();
    for &header in &headers {
        let copy = function.blocks.push(function.blocks[header].clone());
        function.blocks[cfg.predecessors(header)[0]].exit.for_each_edge_mut(|edge| edge.block = copy);
        [header, copy].into_iter().for_each(|block| ssa::split_edges(function, block));
        copied.extend(function.blocks[header].definitions());
    }
    if !headers.is_empty() {
        ssa::repair(function, &copied);
    }
    !headers.is_empty()
}
