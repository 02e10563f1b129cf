//! Restores SSA form after a pass has given variables several definitions (Cytron and others, 1991).

use mlcc_ir::*;

use crate::edit::{Edit, Table, filler, jump};

/// An instruction that gives `var` a new value, for [`repair`] to remove.
pub fn assign(var: Var, value: Operand, location: Location) -> Instr {
    Instr { result: Some(var), op: Op::Select, args: [Operand::Int(1), value, value][..].into(), location }
}

/// Gives each edge out of a branch or a switch a block of its own, so that others may jump to its target.
pub fn split_edges(function: &mut Function, block: BlockId) {
    let mut exit = std::mem::take(&mut function.blocks[block].exit);
    let mut landings = rustc_hash::FxHashMap::default();
    exit.for_each_edge_mut(|edge| {
        edge.block = *landings.entry(edge.block).or_insert_with(|| {
            function.blocks.push(Block { exit: jump(edge.block, Operands::new()), ..Block::default() })
        });
    });
    function.blocks[block].exit = exit;
}

/// Renames each definition of `vars`, and adds parameters where definitions meet. Some may be unused.
pub fn repair(function: &mut Function, vars: &[Var]) {
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let mut slots = Table::new(function.vars.len(), None);
    for (slot, &var) in vars.iter().enumerate() {
        slots[var] = Some(slot);
    }
    let added = place_params(function, &cfg, &dominators, vars, &slots);
    let mut current: Vec<Operand> = vars.iter().map(|&var| filler(function.vars[var])).collect();
    let mut trail: Vec<(BlockId, usize, Operand)> = Vec::new();
    let slot_of = |var: Var| slots.get(var).copied().flatten();
    for id in dominators.preorder() {
        while let Some((_, slot, old)) = trail.pop_if(|entry| !dominators.dominates(entry.0, id)) {
            current[slot] = old;
        }
        let (block, kinds) = (&mut function.blocks[id], &mut function.vars);
        let rename = |current: &[Operand], operand: &mut Operand| {
            if let Some(slot) = operand.var().and_then(slot_of) {
                *operand = current[slot];
            }
        };
        block.params.extend(added[id].iter().map(|&slot| vars[slot]));
        for param in &mut block.params {
            if let Some(slot) = slot_of(*param) {
                *param = kinds.push(kinds[*param]);
                trail.push((id, slot, std::mem::replace(&mut current[slot], Operand::Var(*param))));
            }
        }
        block.instrs.retain_mut(|instr| {
            instr.args.iter_mut().for_each(|operand| rename(&current, operand));
            let Some(slot) = instr.result.and_then(slot_of) else { return true };
            let is_copy = instr.op == Op::Select && instr.args[0] == Operand::Int(1);
            let value = if is_copy { instr.args[1] } else { kinds.push(kinds[vars[slot]]).into() };
            instr.result = value.var();
            trail.push((id, slot, std::mem::replace(&mut current[slot], value)));
            !is_copy
        });
        block.exit.for_each_operand_mut(|operand| rename(&current, operand));
        block
            .exit
            .for_each_edge_mut(|edge| edge.args.extend(added[edge.block].iter().map(|&slot| current[slot])));
    }
}

/// For each block, the variables that need a parameter there: the iterated dominance frontier of their
/// definitions, within the part of the graph that their common dominator dominates.
fn place_params(
    function: &Function,
    cfg: &Cfg,
    dominators: &Dominators,
    vars: &[Var],
    slots: &Table<Var, Option<usize>>,
) -> Table<BlockId, Vec<usize>> {
    let mut homes: Vec<Vec<BlockId>> = vec![Vec::new(); vars.len()];
    let mut travels = vec![false; vars.len()];
    for &id in &cfg.order {
        let block = &function.blocks[id];
        let mut read = |homes: &[Vec<BlockId>], operand: Operand| {
            if let Some(slot) = operand.var().and_then(|var| slots[var]) {
                travels[slot] |= homes[slot].last() != Some(&id);
            }
        };
        block.params.iter().filter_map(|&var| slots[var]).for_each(|slot| homes[slot].push(id));
        for instr in &block.instrs {
            instr.args.iter().for_each(|&operand| read(&homes, operand));
            instr.result.and_then(|var| slots[var]).into_iter().for_each(|slot| homes[slot].push(id));
        }
        block.exit.for_each_operand(|operand| read(&homes, operand));
    }
    let frontiers = frontiers(function, cfg, dominators);
    let mut added = Table::new(function.blocks.len(), Vec::new());
    for (slot, mut work) in homes.into_iter().enumerate().filter(|(slot, _)| travels[*slot]) {
        let Some(&(mut top)) = work.first() else { continue };
        for &home in &work {
            while !dominators.dominates(top, home) {
                top = dominators.parent(top).unwrap_or(Function::ENTRY);
            }
        }
        while let Some(block) = work.pop() {
            for &join in &frontiers[block] {
                let inside = dominators.dominates(top, join) && join != top;
                if inside && added[join].last() != Some(&slot) {
                    added[join].push(slot);
                    work.push(join);
                }
            }
        }
    }
    added
}

fn frontiers(function: &Function, cfg: &Cfg, dominators: &Dominators) -> Table<BlockId, Vec<BlockId>> {
    let mut frontiers = Table::new(function.blocks.len(), Vec::new());
    for &join in cfg.order.iter().filter(|&&block| function.is_join(cfg, block)) {
        for &(mut runner) in cfg.predecessors(join) {
            while Some(runner) != dominators.parent(join) && frontiers[runner].last() != Some(&join) {
                frontiers[runner].push(join);
                runner = dominators.parent(runner).unwrap_or(Function::ENTRY);
            }
        }
    }
    frontiers
}
