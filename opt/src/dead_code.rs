//! Removes unused instructions and parameters, parameters that always get one value, and branches that
//! decide nothing.

use mlcc_ir::*;

use crate::edit::{Edit, Origin, Table, jump};

/// Tells whether the simplifier may now find more to do.
pub fn run(function: &mut Function) -> bool {
    let mut changed = false;
    for _ in 0..4 {
        let cfg = Cfg::new(function);
        changed |= forward_params(function, &cfg);
        changed |= sweep(function, &cfg);
        if !drop_branches(function, &cfg) {
            break;
        }
        changed = true;
    }
    changed
}

fn forward_params(function: &mut Function, cfg: &Cfg) -> bool {
    let has_params =
        |block: &BlockId| !function.blocks[*block].params.is_empty() && function.is_join(cfg, *block);
    let joins: Vec<_> = cfg.order.iter().copied().filter(has_params).collect();
    if joins.is_empty() {
        return false;
    }
    let mut values: Table<Var, Option<Operand>> = Table::new(function.vars.len(), None);
    let resolve = |values: &Table<Var, Option<Operand>>, mut operand: Operand| {
        while let Some(value) = operand.var().and_then(|var| values[var]) {
            operand = value;
        }
        operand
    };
    let mut changed = false;
    for _ in 0..8 {
        let mut found = false;
        for &join in &joins {
            for (index, &param) in function.blocks[join].params.iter().enumerate() {
                let given = cfg.predecessors(join).iter().map(|&from| function.jump_args(from)[index]);
                let mut given = given.map(|arg| resolve(&values, arg)).filter(|&arg| arg != param.into());
                if values[param].is_none()
                    && let Some(first) = given.next()
                    && given.all(|arg| arg == first)
                {
                    values[param] = Some(first);
                    found = true;
                }
            }
        }
        changed |= found;
        if !found {
            break;
        }
    }
    if changed {
        for &block in &cfg.order {
            function.blocks[block].for_each_operand_mut(|operand| *operand = resolve(&values, *operand));
        }
    }
    changed
}

fn live_vars(function: &Function, cfg: &Cfg) -> Table<Var, bool> {
    let origins = function.origins(&cfg.order);
    let mut live = Table::new(function.vars.len(), false);
    let mut work = Vec::new();
    for &id in &cfg.order {
        let block = &function.blocks[id];
        for instr in block.instrs.iter().filter(|instr| instr.op.effect() == Effect::Writes) {
            work.extend(instr.args.iter().filter_map(|arg| arg.var()));
        }
        if !matches!(block.exit, Exit::Jump(_)) {
            block.exit.for_each_operand(|operand| work.extend(operand.var()));
        }
    }
    while let Some(var) = work.pop() {
        if std::mem::replace(&mut live[var], true) {
            continue;
        }
        match origins[var] {
            Origin::Instr(block, index) => {
                work.extend(function.blocks[block].instrs[index as usize].args.iter().filter_map(|a| a.var()))
            }
            Origin::Param(block, index) if function.is_join(cfg, block) => {
                let given =
                    cfg.predecessors(block).iter().map(|&from| function.jump_args(from)[index as usize]);
                work.extend(given.filter_map(Operand::var));
            }
            _ => {}
        }
    }
    live
}

/// Tells whether a join was left with nothing to do, so that jumps may now go past it.
fn sweep(function: &mut Function, cfg: &Cfg) -> bool {
    let live = live_vars(function, cfg);
    let mut emptied = false;
    for &id in &cfg.order {
        let is_join = function.is_join(cfg, id);
        let block = &mut function.blocks[id];
        let had_instrs = !block.instrs.is_empty();
        block
            .instrs
            .retain(|instr| instr.op.effect() == Effect::Writes || instr.result.is_some_and(|v| live[v]));
        let passes_on = matches!(block.exit, Exit::Jump(_) | Exit::Return(_));
        emptied |= had_instrs
            && block.instrs.is_empty()
            && passes_on
            && !block.params.is_empty()
            && id != Function::ENTRY;
        if is_join && block.params.iter().any(|&param| !live[param]) {
            let params = block.params.clone();
            block.params.retain(|param| live[*param]);
            for &from in cfg.predecessors(id) {
                let mut params = params.iter();
                function.jump_args_mut(from).retain(|_| params.next().is_some_and(|&param| live[param]));
            }
        }
    }
    emptied
}

/// The exit that a block without parameters amounts to, if it does nothing else.
fn bare_exit(function: &Function, block: BlockId) -> Option<&Exit> {
    let block = &function.blocks[block];
    let idle = match block.exit {
        Exit::Unreachable => block.instrs.iter().all(|instr| instr.op.effect() != Effect::Writes),
        Exit::Jump(_) | Exit::Return(_) | Exit::Raise(_) => block.instrs.is_empty(),
        _ => false,
    };
    idle.then_some(&block.exit)
}

fn drop_branches(function: &mut Function, cfg: &Cfg) -> bool {
    let mut changed = false;
    for &id in cfg.order.iter().rev() {
        let exit = &function.blocks[id].exit;
        if !matches!(exit, Exit::Branch { .. } | Exit::Switch { .. }) {
            continue;
        }
        let (mut chosen, mut alike) = (None, true);
        exit.for_each_edge(|edge| match (bare_exit(function, edge.block), chosen) {
            (Some(Exit::Unreachable), _) => {}
            (_, None) => chosen = Some(edge.block),
            (bare, Some(first)) => {
                alike &= first == edge.block || bare.is_some() && bare == bare_exit(function, first)
            }
        });
        if alike {
            function.blocks[id].exit = match chosen {
                Some(block) => bare_exit(function, block).cloned().unwrap_or(jump(block, Operands::new())),
                None => Exit::Unreachable,
            };
            changed = true;
        }
    }
    changed
}
