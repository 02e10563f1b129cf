//! Removes unreachable functions, blocks, statics, globals and foreign functions, and renumbers the rest.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use mlcc_ir::*;

use crate::census;
use crate::context::Context;

/// Keeps the order, and gives the new id of each entry that stays.
fn compact<K: EntityRef, V>(table: &mut PrimaryMap<K, V>, keep: impl Fn(K) -> bool) -> Vec<Option<K>> {
    let old = std::mem::replace(table, PrimaryMap::new());
    old.into_iter().map(|(id, value)| keep(id).then(|| table.push(value))).collect()
}

fn rename<K: EntityRef>(id: &mut K, names: &[Option<K>]) {
    *id = names[id.index()].expect("compiler bug: reachable code refers to something unreachable");
}

fn drop_blocks(function: &mut Function) {
    let cfg = Cfg::new(function);
    if cfg.order.len() < function.blocks.len() {
        let names = compact(&mut function.blocks, |block| cfg.is_reachable(block));
        for block in function.blocks.values_mut() {
            block.exit.for_each_edge_mut(|edge| rename(&mut edge.block, &names));
        }
    }
}

/// The context's notes do not survive, so this comes last.
pub fn run(context: &mut Context) {
    let live_statics = census::count(context);
    let program = &mut *context.program;
    let mut live = SecondaryMap::new();
    context.live.drain(..).for_each(|id| live[id] = true);
    let functions = compact(&mut program.functions, |id| live[id]);
    let statics = compact(&mut program.statics, |id| live_statics[id]);
    program.functions.values_mut().for_each(drop_blocks);

    let (mut live_globals, mut live_foreigns) = (SecondaryMap::new(), SecondaryMap::new());
    for instr in program.functions.values().flat_map(|f| f.blocks.values()).flat_map(|block| &block.instrs) {
        match instr.op {
            Op::GetGlobal(global) => live_globals[global] = true,
            Op::Foreign(foreign) => live_foreigns[foreign] = true,
            _ => {}
        }
    }
    let globals = compact(&mut program.globals, |id| live_globals[id]);
    let foreigns = compact(&mut program.foreigns, |id| live_foreigns[id]);

    let rename_operand = |operand: &mut Operand| {
        if let Operand::Static(id) = operand {
            rename(id, &statics);
        }
    };
    rename(&mut program.entry, &functions);
    rename(&mut program.stack_overflow, &statics);
    rename(&mut program.empty_array, &statics);
    for data in program.statics.values_mut() {
        data.operands_mut().iter_mut().for_each(rename_operand);
        if let Static::Closure(function, _) = data {
            rename(function, &functions);
        }
    }
    for (id, function) in program.functions.iter_mut() {
        for block in function.blocks.values_mut() {
            block.for_each_operand_mut(rename_operand);
            for instr in &mut block.instrs {
                match &mut instr.op {
                    Op::Closure(function) | Op::IsClosureOf(function) => rename(function, &functions),
                    // A copy of a function reads the captures of an original that may be gone.
                    Op::Capture { function, .. } => *function = functions[function.index()].unwrap_or(id),
                    Op::GetGlobal(global) | Op::SetGlobal(global) => rename(global, &globals),
                    Op::Foreign(foreign) => rename(foreign, &foreigns),
                    _ => {}
                }
            }
            if let Exit::Call(call) = &mut block.exit
                && let Callee::Direct(callee) = &mut call.callee
            {
                rename(callee, &functions);
            }
        }
    }
}
