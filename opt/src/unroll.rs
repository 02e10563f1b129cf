//! Inlines a small recursive function into itself once, which halves its calls.

use mlcc_ir::*;

use crate::census;
use crate::context::Context;

const MAX_SIZE: usize = 60;
const MAX_GROWTH: usize = 130;

pub fn run(context: &mut Context) {
    census::count(context);
    for id in context.live.clone() {
        let callees: Vec<_> = context.references(id).callees().collect();
        let (function, summary) = (&context.program.functions[id], &context.notes[id].summary);
        if !summary.recursive || summary.size > MAX_SIZE || function.inline == Inline::Never {
            continue;
        }
        if callees.iter().any(|&callee| callee != id) || callees.len() * summary.size > MAX_GROWTH {
            continue;
        }
        let copy = context.add_function(function.clone());
        context.notes[copy].wrapper = true;
        for block in context.program.functions[id].blocks.values_mut() {
            if let Exit::Call(call) = &mut block.exit
                && call.callee == Callee::Direct(id)
            {
                call.callee = Callee::Direct(copy);
            }
        }
        context.touch(id);
    }
}
