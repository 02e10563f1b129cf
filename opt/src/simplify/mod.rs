//! The simplifier copies a function in one walk, folding as it goes, and leaves it in split form.
//!
//! A block is copied once all the forward edges that survive have arrived at it, so it merges with a sole
//! predecessor. Inlining is the same walk over the callee, with its returns sent to the caller's block.

mod builder;
mod calls;
mod constant;
mod control;
mod fold;
mod memory;
mod template;

use std::rc::Rc;

use cranelift_entity::EntityRef;
use mlcc_ir::*;

use crate::context::Context;
use crate::edit::Edit;
use crate::inline::Policy;
use crate::range::Range;
use builder::Builder;
use control::{Join, Target};
use memory::Memory;
pub use {constant::evaluate, template::Template};

/// A function that is being copied: the one being simplified, or a callee being inlined.
struct Frame {
    id: FuncId,
    template: Rc<Template>,
    /// Where its variables start in `Simplifier::values`, and its blocks in `Simplifier::joins`.
    values: usize,
    joins: usize,
    /// Of the call.
    location: Location,
    /// Where results and exceptions go, if they stay in the function being built.
    next: Option<Target>,
    handler: Option<Target>,
}

struct Simplifier<'a, 'b> {
    context: &'a mut Context<'b>,
    /// Absent when nothing is to be inlined.
    policy: Option<&'a mut Policy>,
    out: Builder,
    memory: Memory,
    frames: Vec<Frame>,
    values: Vec<Operand>,
    joins: Vec<Join>,
    in_loop: bool,
    is_cold: bool,
}

pub fn run(context: &mut Context, id: FuncId, function: &mut Function, policy: Option<&mut Policy>) {
    let mut out = Builder::new(function);
    let params = function.param_kinds(Function::ENTRY);
    let args = params.iter().map(|&kind| out.add_param(Function::ENTRY, kind, Range::ANY)).collect();
    let template = Rc::new(Template::new(std::mem::replace(function, function.blank())));
    let mut simplifier = Simplifier {
        context,
        policy,
        out,
        memory: Memory::default(),
        frames: Vec::new(),
        values: Vec::new(),
        joins: Vec::new(),
        in_loop: false,
        is_cold: false,
    };
    simplifier.copy(id, template, args, None, None);
    *function = simplifier.out.function;
}

impl Simplifier<'_, '_> {
    /// Copies a function, starting in the current block.
    fn copy(
        &mut self,
        id: FuncId,
        template: Rc<Template>,
        args: Operands,
        next: Option<Target>,
        handler: Option<Target>,
    ) {
        let (values, joins, function) = (self.values.len(), self.joins.len(), &template.function);
        self.out.function.refines |= function.refines;
        self.values.resize(values + function.vars.len(), Operand::Int(0));
        self.joins.resize_with(joins + function.blocks.len(), Join::default);
        self.frames.push(Frame {
            id,
            template: template.clone(),
            values,
            joins,
            location: self.out.location,
            next,
            handler,
        });
        let (in_loop, is_cold) = (self.in_loop, self.is_cold);
        self.arrive(joins, self.out.current, args);
        for &id in &template.order {
            let (block, traits) = (&function.blocks[id], template.traits[id]);
            let kind = |index: usize| function.vars[block.params[index]];
            let Some(mut args) = self.gather(joins + id.index(), kind) else { continue };
            if traits.is_header {
                args = self.open_loop(joins + id.index(), args, kind);
            }
            for (param, arg) in block.params.iter().zip(args) {
                self.values[values + param.index()] = arg;
            }
            (self.in_loop, self.is_cold) = (in_loop || traits.in_loop, is_cold || traits.is_cold);
            if block.instrs.iter().all(|instr| self.instr(function, instr)) {
                self.locate(block.exit_location);
                self.exit(function, &block.exit);
            }
        }
        (self.in_loop, self.is_cold) = (in_loop, is_cold);
        self.frames.pop();
        self.values.truncate(values);
        self.joins.truncate(joins);
    }

    fn locate(&mut self, location: Location) {
        // A debugger should find inlined library code at the line that calls it.
        let in_library = |at: Location| self.context.library_files.get(at.file as usize) == Some(&true);
        let call = self.frames[self.top()].location;
        let hidden = self.frames.len() > 1 && in_library(location) && call.line != 0 && !in_library(call);
        if hidden {
            self.out.location = call;
        } else if location.line != 0 {
            self.out.location = location;
        }
    }

    fn top(&self) -> usize {
        self.frames.len() - 1
    }

    fn operand(&self, frame: usize, operand: Operand) -> Operand {
        match operand {
            Operand::Var(var) => self.out.resolve(self.values[self.frames[frame].values + var.index()]),
            constant => constant,
        }
    }

    fn operands(&self, frame: usize, operands: &[Operand]) -> Operands {
        operands.iter().map(|&operand| self.operand(frame, operand)).collect()
    }

    /// Tells whether control can get past the instruction.
    fn instr(&mut self, function: &Function, instr: &Instr) -> bool {
        let args = self.operands(self.top(), &instr.args);
        if self.is_impossible(instr.op, &args) {
            return false;
        }
        self.locate(instr.location);
        match instr.result {
            Some(var) => {
                let slot = self.frames[self.top()].values + var.index();
                self.values[slot] = self.value(instr.op, &args, function.vars[var]);
            }
            None => self.perform(instr.op, args),
        }
        true
    }
}
