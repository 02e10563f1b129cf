//! Guesses about a function's control flow: which blocks are cold, and what each loop does. They steer
//! layout and spilling; no guess affects what the code means.

use cranelift_entity::{EntitySet, SecondaryMap};
use mlcc_ir::{BlockId, Cfg, Dominators, Exit, Function, Loops, Var};
use rustc_hash::FxHashSet;

use crate::plan::{Plan, may_collect};

/// A block counts towards this many of the loops around it.
const MAX_NESTING: usize = 8;

pub struct Flow {
    pub cfg: Cfg,
    cold: EntitySet<BlockId>,
    depths: SecondaryMap<BlockId, u32>,
    /// For each header, the blocks of its loop that are not cold.
    bodies: SecondaryMap<BlockId, Vec<BlockId>>,
    /// The blocks that end in a call that returns to them.
    spilling: EntitySet<BlockId>,
    pub has_spilling_call: bool,
    pub has_safepoint: bool,
}

#[derive(Default)]
pub struct LoopSummary {
    pub used: FxHashSet<Var>,
    pub spills: bool,
    pub handles: bool,
}

impl Flow {
    pub fn new(plan: &Plan, function: &Function) -> Flow {
        let mut flow = Flow {
            cfg: Cfg::new(function),
            cold: EntitySet::new(),
            depths: SecondaryMap::new(),
            bodies: SecondaryMap::new(),
            spilling: EntitySet::new(),
            has_spilling_call: false,
            has_safepoint: false,
        };
        flow.find_cold_blocks(plan, function);
        if flow.cfg.has_cycle() {
            flow.find_loops();
        }
        for &id in &flow.cfg.order {
            let block = &function.blocks[id];
            flow.has_safepoint = flow.has_safepoint || block.instrs.iter().any(|instr| may_collect(instr.op));
            if matches!(&block.exit, Exit::Call(call) if call.next.is_some()) {
                flow.spilling.insert(id);
                (flow.has_spilling_call, flow.has_safepoint) = (true, true);
            }
        }
        flow
    }

    /// A block is cold if it must soon end in an exception. A loop is not, however it ends.
    fn find_cold_blocks(&mut self, plan: &Plan, function: &Function) {
        for &id in self.cfg.order.iter().rev() {
            let exit = &function.blocks[id].exit;
            let mut cold = true;
            match exit {
                Exit::Return(_) => cold = false,
                Exit::Call(call) if !plan.may_return(call.callee) && call.handler.is_none() => {}
                Exit::Call(call) if call.next.is_none() => cold = false,
                _ => exit.for_each_edge(|edge| cold &= self.cold.contains(edge.block)),
            }
            if cold {
                self.cold.insert(id);
            }
        }
    }

    fn find_loops(&mut self) {
        let loops = Loops::new(&self.cfg, &Dominators::new(&self.cfg));
        for &block in self.cfg.order.iter().filter(|&&block| !self.cold.contains(block)) {
            self.depths[block] = loops.depth(block);
            for header in
                std::iter::successors(loops.header(block), |&inner| loops.parent(inner)).take(MAX_NESTING)
            {
                self.bodies[header].push(block);
            }
        }
    }

    pub fn is_cold(&self, block: BlockId) -> bool {
        self.cold.contains(block)
    }

    /// Higher for the block that is more likely to run.
    pub fn weight(&self, block: BlockId) -> u32 {
        if self.is_cold(block) { 0 } else { 1 + self.depths[block] }
    }

    pub fn spills_at_exit(&self, block: BlockId) -> bool {
        self.spilling.contains(block)
    }

    pub fn summarize_loop(&self, function: &Function, header: BlockId) -> LoopSummary {
        let mut summary = LoopSummary::default();
        for &id in &self.bodies[header] {
            let block = &function.blocks[id];
            block.for_each_operand(|operand| summary.used.extend(operand.var()));
            summary.spills |= self.spills_at_exit(id);
            summary.handles |= matches!(&block.exit, Exit::Call(call) if call.handler.is_some());
        }
        summary
    }
}
