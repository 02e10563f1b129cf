//! Moves allocations and other instructions without effects down to the paths that use them.

use mlcc_ir::*;

use crate::edit::{Edit, Table};

/// How far up the dominator tree a search goes.
const MAX_CLIMB: usize = 100;

struct Sinker<'a> {
    cfg: &'a Cfg,
    dominators: Dominators,
    loops: Loops,
    cold: Table<BlockId, bool>,
    /// The common dominator of each variable's uses so far.
    users: Table<Var, Option<BlockId>>,
}

pub fn run(function: &mut Function) -> bool {
    if function.blocks.len() == 1 {
        return false;
    }
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let (loops, cold) = (Loops::new(&cfg, &dominators), function.cold_blocks(&cfg.order));
    let mut sinker =
        Sinker { cfg: &cfg, dominators, loops, cold, users: Table::new(function.vars.len(), None) };
    let mut arrivals: Table<BlockId, Vec<Instr>> = Table::new(function.blocks.len(), Vec::new());
    let mut changed = false;
    for &id in cfg.order.iter().rev() {
        function.blocks[id].exit.for_each_operand(|operand| sinker.note(operand, id));
        for instr in std::mem::take(&mut function.blocks[id].instrs).into_iter().rev() {
            let target = sinker.target(function, &instr, id);
            instr.args.iter().for_each(|&arg| sinker.note(arg, target));
            changed |= target != id;
            arrivals[target].push(instr);
        }
    }
    for &id in &cfg.order {
        function.blocks[id].instrs = std::mem::take(&mut arrivals[id]);
        function.blocks[id].instrs.reverse();
    }
    changed
}

impl Sinker<'_> {
    fn above(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(Some(block), |&block| self.dominators.parent(block)).take(MAX_CLIMB)
    }

    fn note(&mut self, operand: Operand, block: BlockId) {
        let Operand::Var(var) = operand else { return };
        let start = self.users[var].unwrap_or(block);
        let common = self.above(start).find(|&above| self.dominators.dominates(above, block));
        self.users[var] = Some(common.unwrap_or(Function::ENTRY));
    }

    fn target(&self, function: &Function, instr: &Instr, home: BlockId) -> BlockId {
        let allocates = matches!(instr.op, Op::Alloc(_) | Op::Closure(_));
        let Some(user) = instr
            .result
            .and_then(|var| self.users[var])
            .filter(|_| allocates || instr.op.effect() <= Effect::Guarded)
        else {
            return home;
        };
        if user == home || !self.dominators.dominates(home, user) {
            return home;
        }
        let path: Vec<BlockId> = self.above(user).take_while(|&block| block != home).collect();
        // Past a call or a loop, the operands would have to be kept in place of the result.
        let is_light =
            matches!(instr.op, Op::Capture { .. }) || instr.args.iter().all(|arg| arg.var().is_none());
        let (mut target, mut is_far) = (home, path.len() == MAX_CLIMB);
        for &block in path.iter().rev() {
            let from = &function.blocks[self.cfg.predecessors(block)[0]].exit;
            is_far |= matches!(from, Exit::Call(_))
                || self.cfg.has_back_edge(block)
                || self.may_follow_call(function, block);
            let mut avoidable = false;
            if matches!(from, Exit::Branch { .. } | Exit::Switch { .. }) {
                from.for_each_edge(|edge| avoidable |= edge.block != block && !self.cold[edge.block]);
            }
            let leaves_loop = self.loops.header(block) != self.loops.header(home);
            let no_deeper = self.loops.header(block).is_none_or(|header| self.loops.contains(header, home));
            let pays = if allocates { avoidable || leaves_loop } else { is_light || !is_far };
            if no_deeper && pays {
                target = block;
            }
        }
        target
    }

    /// Whether a join may be reached straight from a call.
    fn may_follow_call(&self, function: &Function, block: BlockId) -> bool {
        let is_landing = |&from: &BlockId| {
            self.cfg
                .predecessors(from)
                .first()
                .is_some_and(|&call| matches!(function.blocks[call].exit, Exit::Call(_)))
        };
        let predecessors = self.cfg.predecessors(block);
        predecessors.len() > 1 && predecessors.iter().take(8).any(is_landing)
    }
}
