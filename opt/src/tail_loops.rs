//! Turns a function's tail calls to itself into a loop, and gives calls that go on alike one site, so that a
//! local function called only from there can be inlined: together with inlining, this is contification.

use mlcc_ir::*;
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::edit::{Edit, call, direct_call, jump, operands};

pub fn run(context: &mut Context, id: FuncId, function: &mut Function) -> bool {
    let mut sites: FxHashMap<FuncId, Vec<BlockId>> = FxHashMap::default();
    for block in reverse_postorder(function) {
        if let Some((callee, Call { next: None, .. })) = direct_call(&function.blocks[block].exit) {
            sites.entry(callee).or_default().push(block);
        }
    }
    let mut changed = false;
    for (callee, sites) in sites {
        let notes = &mut context.notes[callee];
        if callee == id {
            // Such a function is better specialised, as a recursion, on the shape of that closure.
            let unfolds = notes.original.is_none()
                && notes.summary.params.iter().any(|usage| usage.called && usage.varies);
            if !(unfolds && context.keeps_recursion) {
                make_loop(function, &sites);
                changed = true;
            }
        } else if sites.len() > 1
            && sites.len() == notes.calls as usize
            && !notes.wrapper
            && notes.summary.size > 40
        {
            notes.calls = 1;
            let shared = function.add_block(&context.program.functions[callee].param_kinds(Function::ENTRY));
            function.blocks[shared].exit = call(callee, operands(&function.blocks[shared].params), None);
            redirect(function, &sites, shared);
            changed = true;
        }
    }
    changed
}

fn redirect(function: &mut Function, sites: &[BlockId], target: BlockId) {
    for &site in sites {
        if let Exit::Call(call) = std::mem::take(&mut function.blocks[site].exit) {
            function.blocks[site].exit = jump(target, call.args);
        }
    }
}

fn make_loop(function: &mut Function, sites: &[BlockId]) {
    let kinds = function.param_kinds(Function::ENTRY);
    let header = function.vacate_entry();
    let params = kinds.iter().map(|&kind| function.add_param(Function::ENTRY, kind).into()).collect();
    function.blocks[Function::ENTRY].exit = jump(header, params);
    let sites: Vec<_> =
        sites.iter().map(|&site| if site == Function::ENTRY { header } else { site }).collect();
    redirect(function, &sites, header);
}
