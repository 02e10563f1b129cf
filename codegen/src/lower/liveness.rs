//! Which variables are live into each block, and how each survives calls and collections.

use cranelift_entity::{EntityRef, SecondaryMap};
use mlcc_ir::{BlockId, Function, Kind, Var};

use super::flow::Flow;

/// How many entries the live sets may have, on average for each block. A function with thousands of
/// variables live across thousands of blocks would otherwise take quadratic time.
const LIVE_PER_BLOCK: usize = 40;
const LIVE_ANYWAY: usize = 20_000;
/// The same limit within a block: how many instructions a variable may be live across.
const MAX_SPAN: u32 = 1000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Class {
    /// Left to Cranelift's register allocator.
    #[default]
    Free,
    /// A root that no spilling call crosses. It is saved only on the slow paths of allocations.
    Root,
    /// Crosses a spilling call, and so has a slot for all its life.
    Spilled,
    /// Beyond the limits. It lives only in this slot, which for a value is a root from entry to exit.
    Resident(u32),
}

#[derive(Default)]
pub struct Liveness {
    pub classes: SecondaryMap<Var, Class>,
    /// Of the classes `Root` and `Spilled`.
    pub live_in: SecondaryMap<BlockId, Vec<Var>>,
    /// The values among them have the first slots.
    pub residents: u32,
    pub resident_roots: u32,
}

impl Liveness {
    pub fn new(function: &Function, flow: &Flow) -> Liveness {
        let mut liveness = Liveness::default();
        if !flow.has_safepoint {
            return liveness;
        }
        let mut definitions = vec![(Function::ENTRY, 0); function.vars.len()];
        let mut uses = Vec::new();
        let mut too_long = Vec::new();
        for &id in &flow.cfg.order {
            let block = &function.blocks[id];
            block.params.iter().for_each(|var| definitions[var.index()] = (id, 0));
            let mut note = |var: Var, position: u32, definitions: &[(BlockId, u32)]| {
                let (home, defined_at) = definitions[var.index()];
                let span = if home == id {
                    position - defined_at
                } else {
                    function.blocks[home].instrs.len() as u32 - defined_at
                };
                if span > MAX_SPAN || home != id && position > MAX_SPAN {
                    too_long.push(var);
                } else if home != id && (flow.has_spilling_call || function.vars[var] == Kind::Value) {
                    uses.push((var, id));
                }
            };
            for (position, instr) in (1..).zip(&block.instrs) {
                instr
                    .args
                    .iter()
                    .filter_map(|arg| arg.var())
                    .for_each(|var| note(var, position, &definitions));
                instr.result.inspect(|var| definitions[var.index()] = (id, position));
            }
            let end = block.instrs.len() as u32;
            block.exit.for_each_operand(|operand| {
                operand.var().into_iter().for_each(|var| note(var, end, &definitions))
            });
        }
        uses.sort_unstable();
        let mut untracked = vec![false; function.vars.len()];
        too_long.iter().for_each(|var| untracked[var.index()] = true);
        liveness.propagate(flow, &uses, &definitions, &mut untracked);
        liveness.classify(function, flow, &untracked);
        liveness
    }

    /// Walks back from each use to the definition. Once the budget is spent, long lives go untracked.
    fn propagate(
        &mut self,
        flow: &Flow,
        uses: &[(Var, BlockId)],
        definitions: &[(BlockId, u32)],
        untracked: &mut [bool],
    ) {
        let mut budget = LIVE_ANYWAY + LIVE_PER_BLOCK * flow.cfg.order.len();
        let (mut work, mut reached) = (Vec::new(), Vec::new());
        for uses in uses.chunk_by(|a, b| a.0 == b.0) {
            let var = uses[0].0;
            if untracked[var.index()] {
                continue;
            }
            reached.clear();
            work.extend(uses.iter().map(|found| found.1));
            while let Some(block) = work.pop() {
                if block == definitions[var.index()].0 || self.live_in[block].last() == Some(&var) {
                    continue;
                }
                self.live_in[block].push(var);
                reached.push(block);
                work.extend(flow.cfg.predecessors(block));
                if reached.len() > budget.max(LIVE_PER_BLOCK) {
                    work.clear();
                    reached.iter().for_each(|&block| _ = self.live_in[block].pop());
                    untracked[var.index()] = true;
                }
            }
            budget = budget.saturating_sub(reached.len());
        }
    }

    fn classify(&mut self, function: &Function, flow: &Flow, untracked: &[bool]) {
        for roots in [true, false] {
            self.resident_roots = self.residents;
            for (var, _) in function.vars.iter().filter(|(_, kind)| (**kind == Kind::Value) == roots) {
                if untracked[var.index()] {
                    self.classes[var] = Class::Resident(self.residents);
                    self.residents += 1;
                } else if roots {
                    self.classes[var] = Class::Root;
                }
            }
        }
        for &block in flow.cfg.order.iter().filter(|&&block| flow.spills_at_exit(block)) {
            function.blocks[block].exit.for_each_edge(|edge| {
                let crossing = edge
                    .args
                    .iter()
                    .filter_map(|arg| arg.var())
                    .chain(self.live_in[edge.block].iter().copied());
                crossing
                    .filter(|var| !untracked[var.index()])
                    .for_each(|var| self.classes[var] = Class::Spilled);
            });
        }
        self.live_in.values_mut().for_each(|live| live.retain(|&var| self.classes[var] != Class::Free));
    }
}
