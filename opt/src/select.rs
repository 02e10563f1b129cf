//! Replaces a branch between two cheap integer or pointer values by a `Select`, which cannot be mispredicted.

use mlcc_ir::*;

use crate::edit::Edit;

const MAX_INSTRS: usize = 2;
const MAX_SELECTS: usize = 2;

pub fn run(function: &mut Function) -> bool {
    let mut changed = false;
    for id in reverse_postorder(function) {
        let Exit::Branch { test, yes, no } = &function.blocks[id].exit else { continue };
        let (test, sides) = (*test, [yes.block, no.block]);
        let [yes, no] = sides.map(|side| &function.blocks[side]);
        let is_cheap = |instr: &Instr| {
            instr.op.effect() == Effect::None
                && matches!(instr.op, Op::Int(_) | Op::Word(_) | Op::IntTest(_) | Op::Select)
        };
        if yes.instrs.len() + no.instrs.len() > MAX_INSTRS
            || !yes.instrs.iter().chain(&no.instrs).all(is_cheap)
        {
            continue;
        }
        let (mut exit, others) = match (&yes.exit, &no.exit) {
            (Exit::Jump(a), Exit::Jump(b)) if a.block == b.block => (yes.exit.clone(), b.args.clone()),
            (Exit::Return(_), Exit::Return(results)) => (yes.exit.clone(), results.clone()),
            _ => continue,
        };
        let mut pairs = Vec::new();
        exit.for_each_operand(|operand| pairs.push((operand, others[pairs.len()])));
        pairs.retain(|pair| pair.0 != pair.1);
        if pairs.len() > MAX_SELECTS || pairs.iter().any(|pair| function.kind(pair.0) == Kind::Float) {
            continue;
        }
        for side in sides {
            let instrs = std::mem::take(&mut function.blocks[side].instrs);
            function.blocks[id].instrs.extend(instrs);
        }
        let mut others = others.into_iter();
        exit.for_each_operand_mut(|operand| {
            if let Some(other) = others.next().filter(|other| other != operand) {
                let kind = function.kind(*operand).max(function.kind(other));
                *operand = function.emit(id, Op::Select, &[test, *operand, other], kind);
            }
        });
        function.blocks[id].exit = exit;
        changed = true;
    }
    changed
}
