//! Edges between blocks.
//!
//! A forward edge is left as an open block of Cranelift's, with a record of where the variables are. When
//! its target's turn comes, every such edge is known: the target picks a place for each variable that suits
//! its hot edges, and each edge is closed with the loads and stores that it needs to agree.

use std::cmp::Ordering;

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::{self, InstBuilder, TrapCode, Value};
use mlcc_ir::{Edge, Exit, Op, Operand, Test, Var};
use smallvec::SmallVec;

use super::Lowering;
use super::flow::LoopSummary;
use super::roots::Whereabouts;
use crate::convention::machine_type;

/// What is known on the current path, besides where variables are.
#[derive(Clone, Default)]
pub struct Path {
    /// How many bytes may be allocated without another check.
    pub budget: usize,
    /// Whether the frame's handler record is the innermost.
    pub linked: bool,
    /// Some objects that were allocated since the last chance of a collection.
    pub young: SmallVec<[Var; 4]>,
}

#[derive(Clone)]
pub struct OpenEdge {
    block: ir::Block,
    location: ir::SourceLoc,
    cold: bool,
    args: SmallVec<[Value; 4]>,
    /// Of the variables that are live into the target.
    live: Vec<Whereabouts>,
    path: Path,
}

/// What a block with several edges expects of a variable.
#[derive(Clone, Copy)]
enum Register {
    None,
    Shared(Value),
    Param,
}

#[derive(Clone)]
pub struct Junction {
    block: ir::Block,
    /// With whether the variable must be saved.
    live: Vec<(Register, bool)>,
    linked: bool,
}

#[derive(Clone)]
pub enum Arrival {
    Open(Vec<OpenEdge>),
    Lowered(Junction),
}

impl Default for Arrival {
    fn default() -> Arrival {
        Arrival::Open(Vec::new())
    }
}

impl Lowering<'_> {
    pub(super) fn lower_exit(&mut self, exit: &Exit) {
        match exit {
            Exit::Jump(edge) => self.take_edge(edge, &[]),
            Exit::Branch { test, yes, no } => self.branch(*test, yes, no),
            Exit::Switch { on, cases, default } => self.switch(*on, cases, default),
            Exit::Call(call) => self.call(call),
            Exit::Return(results) => self.return_(results),
            Exit::Raise(exception) => self.raise(*exception),
            Exit::Unreachable => self.trap(),
        }
    }

    pub(super) fn trap(&mut self) {
        self.ins().trap(TrapCode::unwrap_user(1));
    }

    pub(super) fn is_impossible(&self, edge: &Edge) -> bool {
        let target = &self.function.blocks[edge.block];
        target.instrs.is_empty() && target.exit == Exit::Unreachable
    }

    /// Cranelift lays out the second successor next.
    fn branch(&mut self, test: Operand, yes: &Edge, no: &Edge) {
        if self.is_impossible(yes) || self.is_impossible(no) {
            return self.take_edge(if self.is_impossible(yes) { no } else { yes }, &[]);
        }
        let yes_is_next = match self.flow.weight(yes.block).cmp(&self.flow.weight(no.block)) {
            Ordering::Equal => !self.is_equality(test),
            order => order.is_gt(),
        };
        let (away, next) = if yes_is_next { (no, yes) } else { (yes, no) };
        let test = self.condition(test, !yes_is_next);
        let blocks = [away, next].map(|edge| self.edge_block(edge));
        self.ins().brif(test, blocks[0], &[], blocks[1], &[]);
        self.take_edge_in(blocks[0], away);
        self.take_edge_in(blocks[1], next);
    }

    /// Things are seldom equal, and a list is seldom empty (Ball and Larus, 1993).
    fn is_equality(&self, test: Operand) -> bool {
        let mut instrs = self.function.blocks[self.block].instrs.iter().rev();
        let definition = instrs.find(|instr| instr.result.is_some() && instr.result == test.var());
        definition.is_some_and(|instr| {
            matches!(instr.op, Op::IsInt | Op::IntTest(Test::Equal) | Op::FloatTest(Test::Equal))
        })
    }

    pub(super) fn edge_block(&mut self, edge: &Edge) -> ir::Block {
        self.new_block(self.flow.is_cold(edge.block))
    }

    pub(super) fn take_edge_in(&mut self, block: ir::Block, edge: &Edge) {
        self.cursor.goto_bottom(block);
        self.take_edge(edge, &[]);
    }

    /// Leaves along an edge, with `results` for the target's first parameters.
    pub(super) fn take_edge(&mut self, edge: &Edge, results: &[Value]) {
        let mut args = SmallVec::new();
        for (index, &param) in self.function.blocks[edge.block].params.iter().enumerate() {
            let ty = machine_type(self.function.vars[param]);
            let value =
                results.get(index).copied().unwrap_or_else(|| match edge.args[index - results.len()] {
                    Operand::Var(var) => self.peek(var),
                    constant => self.operand_as(constant, ty),
                });
            args.push(self.cast(value, ty));
        }
        let open = OpenEdge {
            block: self.cursor.current_block().expect("the cursor is in a block"),
            location: self.cursor.srcloc(),
            cold: self.flow.is_cold(self.block),
            args,
            live: self.liveness.live_in[edge.block].iter().map(|&var| self.roots.whereabouts(var)).collect(),
            path: self.path.clone(),
        };
        let mut arrival = std::mem::take(&mut self.arrivals[edge.block]);
        match &mut arrival {
            Arrival::Open(edges) => edges.push(open),
            Arrival::Lowered(junction) => {
                self.close_edge(&open, junction, &self.liveness.live_in[edge.block]);
                self.path = open.path;
            }
        }
        self.arrivals[edge.block] = arrival;
    }

    /// Starts on the current block, unless no edge was taken to it.
    pub(super) fn enter_block(&mut self) -> bool {
        let Arrival::Open(mut edges) = std::mem::take(&mut self.arrivals[self.block]) else { return false };
        let live = &self.liveness.live_in[self.block];
        let params = if self.flow.cfg.has_back_edge(self.block) || edges.len() > 1 {
            self.join(&edges, live)
        } else {
            let Some(edge) = edges.pop() else { return false };
            self.cursor.goto_bottom(edge.block);
            self.cursor.set_srcloc(edge.location);
            live.iter().zip(edge.live).for_each(|(&var, at)| self.roots.set_whereabouts(var, at));
            self.path = edge.path;
            edge.args
        };
        self.begin_tracking();
        self.function.blocks[self.block]
            .params
            .iter()
            .zip(params)
            .for_each(|(&var, value)| self.define(var, value));
        true
    }

    /// Gives the values of the block's own parameters.
    fn join(&mut self, edges: &[OpenEdge], live: &[Var]) -> SmallVec<[Value; 4]> {
        let is_header = self.flow.cfg.has_back_edge(self.block);
        let summary = is_header.then(|| self.flow.summarize_loop(self.function, self.block));
        let all_cold = edges.iter().all(|edge| edge.cold);
        let hot: Vec<&OpenEdge> = edges.iter().filter(|edge| all_cold || !edge.cold).collect();
        let choices = live.iter().enumerate().map(|(index, &var)| match &summary {
            Some(summary) => {
                self.choose_for_loop(var, hot.iter().all(|edge| edge.live[index].saved), summary)
            }
            None => choose(edges, &hot, index),
        });
        let junction = Junction {
            live: choices.collect(),
            linked: summary
                .as_ref()
                .map_or(hot.iter().all(|edge| edge.path.linked), |summary| summary.handles),
            block: self.new_block(false),
        };
        edges.iter().for_each(|edge| self.close_edge(edge, &junction, live));

        self.cursor.goto_bottom(junction.block);
        let kinds = self.function.param_kinds(self.block);
        let params = kinds.iter().map(|&kind| self.add_param(junction.block, machine_type(kind))).collect();
        for (&var, &(register, saved)) in live.iter().zip(&junction.live) {
            let value = match register {
                Register::None => None,
                Register::Shared(value) => Some(value),
                Register::Param => {
                    Some(self.add_param(junction.block, machine_type(self.function.vars[var])))
                }
            };
            self.roots.set_whereabouts(var, Whereabouts { value, saved });
        }
        let budget = edges.iter().map(|edge| edge.path.budget).min().filter(|_| !is_header).unwrap_or(0);
        self.path = Path { budget, linked: junction.linked, young: SmallVec::new() };
        if is_header {
            self.arrivals[self.block] = Arrival::Lowered(junction);
        }
        params
    }

    /// Whatever stays in a register is a parameter, since a collection in the loop would change it.
    /// Cranelift removes those that turn out constant.
    fn choose_for_loop(&self, var: Var, saved: bool, summary: &LoopSummary) -> (Register, bool) {
        if self.roots.has_home(var) && (summary.spills || !summary.used.contains(&var)) {
            (Register::None, true)
        } else {
            (Register::Param, saved)
        }
    }

    fn close_edge(&mut self, edge: &OpenEdge, junction: &Junction, live: &[Var]) {
        self.cursor.goto_bottom(edge.block);
        self.cursor.set_srcloc(edge.location);
        let mut args: SmallVec<[Value; 8]> = edge.args.iter().copied().collect();
        for ((&var, at), &(register, saved)) in live.iter().zip(&edge.live).zip(&junction.live) {
            if let (Some(value), false, true) = (at.value, at.saved, saved) {
                self.store_home(var, value);
            }
            if let Register::Param = register {
                args.push(at.value.unwrap_or_else(|| self.load_home(var)));
            }
        }
        self.path.linked = edge.path.linked;
        self.link_handler(junction.linked);
        self.jump(junction.block, &args);
    }
}

fn choose(edges: &[OpenEdge], hot: &[&OpenEdge], index: usize) -> (Register, bool) {
    let saved = hot.iter().all(|edge| edge.live[index].saved);
    let register = match edges[0].live[index].value {
        Some(value) if edges.iter().all(|edge| edge.live[index].value == Some(value)) => {
            Register::Shared(value)
        }
        _ if saved && hot.iter().any(|edge| edge.live[index].value.is_none()) => Register::None,
        _ => Register::Param,
    };
    (register, saved)
}
