//! Leaves split form for the back end: skips empty blocks, shares the blocks that only raise or return a
//! constant, and numbers blocks and variables in order.

use cranelift_entity::PrimaryMap;
use mlcc_ir::*;
use rustc_hash::FxHashMap;

use crate::edit::{Edit, Table};

pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let order = &cfg.order;
    let uses = function.use_counts(order);
    let mut shortcuts: Table<BlockId, Option<Edge>> = Table::new(function.blocks.len(), None);
    let mut raises = FxHashMap::default();
    // A loop keeps its header, or some edges could pass it while others stop there.
    for &id in order.iter().skip(1).rev().filter(|&&id| !cfg.has_back_edge(id)) {
        let block = &function.blocks[id];
        let is_bare = block.instrs.is_empty() && block.params.is_empty();
        shortcuts[id] = match &block.exit {
            Exit::Raise(exception @ Operand::Static(_)) if is_bare => {
                Some(Edge::to(*raises.entry(*exception).or_insert(id)))
            }
            Exit::Jump(edge) if is_bare => Some(edge.clone()),
            // The landing of a call that only hands its results on, as the first arguments.
            Exit::Jump(edge) if block.instrs.is_empty() && edge.args.len() >= block.params.len() => {
                let hands_on = block
                    .params
                    .iter()
                    .zip(&edge.args)
                    .all(|(&param, &arg)| arg == param.into() && uses[param] == 1);
                hands_on.then(|| Edge { block: edge.block, args: edge.args[block.params.len()..].into() })
            }
            _ => None,
        };
    }
    for &id in order {
        function.blocks[id].exit.for_each_edge_mut(|edge| {
            if let Some(shortcut) = &shortcuts[edge.block] {
                edge.block = shortcut.block;
                edge.args.extend_from_slice(&shortcut.args);
            }
        });
    }
    renumber(function);
    true
}

fn renumber(function: &mut Function) {
    let order = reverse_postorder(function);
    let mut blocks = PrimaryMap::with_capacity(order.len());
    let mut block_names = Table::new(function.blocks.len(), Function::ENTRY);
    for id in order {
        block_names[id] = blocks.push(std::mem::take(&mut function.blocks[id]));
    }
    let mut vars = PrimaryMap::with_capacity(function.vars.len());
    let mut names: Table<Var, Option<Var>> = Table::new(function.vars.len(), None);
    for block in blocks.values_mut() {
        let results = block.instrs.iter_mut().filter_map(|instr| instr.result.as_mut());
        for var in block.params.iter_mut().chain(results) {
            *var = *names[*var].insert(vars.push(function.vars[*var]));
        }
        block.for_each_operand_mut(|operand| {
            *operand = operand.var().and_then(|var| names[var]).map_or(*operand, Operand::Var)
        });
        block.exit.for_each_edge_mut(|edge| edge.block = block_names[edge.block]);
    }
    (function.blocks, function.vars) = (blocks, vars);
}
