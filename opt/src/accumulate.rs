//! Turns a recursive call whose result is only added to into a turn of a loop with a running sum. Integer
//! addition wraps, so its order does not matter.

use mlcc_ir::*;

use crate::context::Context;
use crate::edit::{Edit, direct_call, jump};

pub fn run(context: &mut Context) {
    for id in context.live.clone() {
        if context.notes[id].summary.recursive && transform(&mut context.program.functions[id], id) {
            context.touch(id);
        }
    }
}

/// Whether a landing returns its parameter plus terms that can be computed before the call.
fn only_adds(landing: &Block) -> bool {
    let (mut sum, mut earlier) = (Operand::Var(landing.params[0]), Vec::new());
    for instr in &landing.instrs {
        if instr.op.effect() > Effect::Guarded || instr.args.iter().any(|arg| earlier.contains(arg)) {
            return false;
        }
        match (instr.op, &instr.args[..], instr.result) {
            (Op::Int(op @ (Arith::Add | Arith::Sub)), &[a, b], Some(result))
                if a != b && (a == sum || b == sum && op == Arith::Add) =>
            {
                earlier.push(std::mem::replace(&mut sum, result.into()))
            }
            _ if instr.args.contains(&sum) => return false,
            _ => {}
        }
    }
    matches!(&landing.exit, Exit::Return(results) if results[0] == sum)
}

fn transform(function: &mut Function, id: FuncId) -> bool {
    let order = reverse_postorder(function);
    let is_tail_call =
        |&block: &BlockId| matches!(&function.blocks[block].exit, Exit::Call(call) if call.next.is_none());
    if function.results[..] != [Kind::Int] || order.iter().any(is_tail_call) {
        return false;
    }
    let origins = function.origins(&order);
    let dominators = Dominators::new(&Cfg::new(function));
    let calls: Vec<_> = order
        .iter()
        .filter_map(|&block| {
            Some((block, direct_call(&function.blocks[block].exit).filter(|call| call.0 == id)?.1))
        })
        .collect();
    let mut sites = Vec::new();
    for &(block, call) in calls.iter().take(100) {
        let Call { next: Some(next), handler: None, args, .. } = call else { continue };
        // A recursion that may have no end is left to overflow the stack, here or at an earlier call.
        let is_second = calls.iter().any(|other| other.0 != block && dominators.dominates(other.0, block));
        if only_adds(&function.blocks[next.block]) && (is_second || function.descends(&origins, args)) {
            sites.push((block, next.block));
        }
    }
    if sites.is_empty() {
        return false;
    }
    let kinds = function.param_kinds(Function::ENTRY);
    let header = function.vacate_entry();
    let moved = |block| if block == Function::ENTRY { header } else { block };
    let mut params: Operands =
        kinds.iter().map(|&kind| function.add_param(Function::ENTRY, kind).into()).collect();
    params.push(Operand::Int(0));
    function.blocks[Function::ENTRY].exit = jump(header, params);
    let sum = Operand::Var(function.add_param(header, Kind::Int));
    for (block, landing) in sites {
        let call =
            std::mem::replace(&mut function.blocks[moved(block)].exit, jump(landing, [sum][..].into()));
        if let (Exit::Call(mut call), Exit::Return(results)) = (call, &function.blocks[landing].exit) {
            call.args.push(results[0]);
            function.blocks[landing].exit = jump(header, call.args);
        }
    }
    for block in order.into_iter().map(moved) {
        if let Some((block, results)) = function.returning(block) {
            let total = function.emit(block, Op::Int(Arith::Add), &[sum, results[0]], Kind::Int);
            function.blocks[block].exit = Exit::Return([total][..].into());
        }
    }
    true
}
