//! A function prepared for the simplifier to read.

use mlcc_ir::*;

use crate::edit::{Edit, Table};

#[derive(Clone, Copy, Default)]
pub struct Traits {
    pub is_header: bool,
    pub in_loop: bool,
    pub is_cold: bool,
    /// Whether the block only passes its parameters on or tests one, so that a jump can go past it.
    pub is_relay: bool,
}

pub struct Template {
    pub function: Function,
    /// A preorder of the dominator tree, so that a block's facts serve all that it dominates in one stretch.
    pub order: Vec<BlockId>,
    pub traits: Table<BlockId, Traits>,
}

impl Template {
    pub fn new(function: Function) -> Template {
        let mut traits = Table::new(function.blocks.len(), Traits::default());
        if function.blocks.len() == 1 {
            return Template { function, order: vec![Function::ENTRY], traits };
        }
        let cfg = Cfg::new(&function);
        let dominators = Dominators::new(&cfg);
        let loops = cfg.has_cycle().then(|| Loops::new(&cfg, &dominators));
        let cold = function.cold_blocks(&cfg.order);
        let mut uses = function.use_counts(&cfg.order);
        for &id in &cfg.order {
            let block = &function.blocks[id];
            let is_header = cfg.has_back_edge(id);
            let mut is_relay = block.instrs.is_empty() && !is_header && !matches!(block.exit, Exit::Call(_));
            if is_relay {
                block.exit.for_each_operand(|operand| {
                    if let Some(var) = operand.var().filter(|var| block.params.contains(var)) {
                        uses[var] -= 1;
                    }
                });
                is_relay = block.params.iter().all(|&param| uses[param] == 0);
            }
            let in_loop = loops.as_ref().is_some_and(|loops| loops.depth(id) > 0);
            traits[id] = Traits { is_header, in_loop, is_cold: cold[id] && !cold[Function::ENTRY], is_relay };
        }
        Template { order: dominators.preorder(), function, traits }
    }
}
