//! What a function's code refers to. The list is kept until the function changes, as every census needs it.

use mlcc_ir::*;

use crate::edit::direct_call;

#[derive(Default)]
pub struct References {
    /// One for each direct call, with whether it is in a loop.
    pub calls: Vec<(FuncId, bool)>,
    /// One for each instruction that makes a closure or tests for one.
    pub closures: Vec<FuncId>,
    /// But for those that are only stored in globals.
    pub statics: Vec<StaticId>,
    pub reads: Vec<GlobalId>,
    /// With the value, if it is static.
    pub writes: Vec<(GlobalId, Option<StaticId>)>,
}

impl References {
    pub fn new(function: &Function) -> References {
        let mut found = References::default();
        let cfg = Cfg::new(function);
        let loops = cfg.has_cycle().then(|| Loops::new(&cfg, &Dominators::new(&cfg)));
        let data = |operand: &Operand| if let Operand::Static(id) = *operand { Some(id) } else { None };
        for &id in &cfg.order {
            let block = &function.blocks[id];
            for instr in &block.instrs {
                match instr.op {
                    Op::SetGlobal(global) => {
                        found.writes.push((global, data(&instr.args[0])));
                        continue;
                    }
                    Op::GetGlobal(global) => found.reads.push(global),
                    Op::Closure(code) | Op::IsClosureOf(code) => found.closures.push(code),
                    _ => {}
                }
                found.statics.extend(instr.args.iter().filter_map(data));
            }
            block.exit.for_each_operand(|operand| found.statics.extend(data(&operand)));
            let in_loop = loops.as_ref().is_some_and(|loops| loops.depth(id) > 0);
            found.calls.extend(direct_call(&block.exit).map(|call| (call.0, in_loop)));
        }
        found
    }

    pub fn callees(&self) -> impl DoubleEndedIterator<Item = FuncId> {
        self.calls.iter().map(|call| call.0)
    }
}
