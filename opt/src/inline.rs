//! Inlining: the order in which functions are optimised, and the cost model.
//!
//! A function is optimised when a call to it is first met, so callees are at their final size when they are
//! weighed, and the top level is followed in order, so globals are known before their readers.

use std::rc::Rc;

use mlcc_ir::*;
use smallvec::SmallVec;

use crate::context::{Content, Context, Progress};
use crate::edit::direct_call;
use crate::simplify::Template;
use crate::{census, schedule, summary};

/// No bigger than the call that it replaces, give or take the arguments.
const TINY: usize = 7;
const LUKEWARM: usize = 30;
const HOT: usize = 70;
/// For the only call of a function.
const SOLE: usize = 500;
/// How much may be inlined into a function in one round, and into one that is larger than that.
const GROWTH: usize = 2500;
const GROWTH_OF_LARGE: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Argument {
    Unknown,
    Constant,
    StaticClosure,
    FreshClosure,
    /// A block made in the caller.
    Fresh {
        mutable: bool,
    },
}

pub struct Site {
    pub args: SmallVec<[Argument; 6]>,
    pub in_loop: bool,
    pub is_cold: bool,
    /// How many functions are being copied, and how many of them are the callee.
    pub depth: usize,
    pub repeats: usize,
}

/// The decisions for one caller.
pub struct Policy {
    id: FuncId,
    rare: bool,
    cold: bool,
    recursive: bool,
    has_loop: bool,
    /// How much more code may be copied, not counting tiny callees.
    allowance: usize,
    /// How many more calls may be inlined, whatever their size.
    fuel: usize,
    /// The function that the caller is a copy of, and its other copies that have been inlined.
    original: FuncId,
    siblings: Vec<FuncId>,
}

impl Policy {
    pub fn new(context: &Context, id: FuncId) -> Policy {
        let notes = &context.notes[id];
        let size = notes.summary.size;
        Policy {
            rare: notes.rare,
            cold: notes.cold,
            recursive: notes.summary.recursive,
            has_loop: notes.summary.has_loop,
            allowance: context.room.clamp(HOT, if size > GROWTH { GROWTH_OF_LARGE } else { GROWTH }),
            id,
            fuel: 3000 + size,
            original: context.original(id),
            siblings: Vec::new(),
        }
    }

    pub fn accepts(&mut self, context: &mut Context, id: FuncId, site: &Site) -> bool {
        let is_sibling = context.original(id) == self.original && !context.notes[id].wrapper;
        let notes = &mut context.notes[id];
        let returns_to_it =
            site.repeats > 0 && !benefit(&notes.summary, site).1 || self.siblings.contains(&id);
        notes.cyclic |= returns_to_it && !notes.wrapper && notes.progress == Progress::Finished;
        if self.fuel == 0 || !self.wants(context, id, site) {
            return false;
        }
        self.fuel -= 1;
        self.allowance = self
            .allowance
            .saturating_sub(context.notes[id].summary.size.saturating_sub(TINY + site.args.len()));
        self.siblings.extend(is_sibling.then_some(id));
        let notes = &mut context.notes[id];
        if notes.calls > 1 {
            notes.calls -= u32::from(notes.closures == 0);
            count_copy(context, id);
        }
        true
    }

    fn is_called_by(&self, callee: &Function) -> bool {
        callee.blocks.values().any(|block| direct_call(&block.exit).is_some_and(|call| call.0 == self.id))
    }

    fn wants(&self, context: &Context, id: FuncId, site: &Site) -> bool {
        let (notes, callee) = (&context.notes[id], &context.program.functions[id]);
        let summary = &notes.summary;
        let hot = site.in_loop || !self.rare;
        if notes.wrapper {
            return site.repeats == 0 && (!notes.optional || hot && !site.is_cold && self.allowance > 0);
        }
        // What `failwith "text"` comes to is smaller than the call.
        let is_constant = site.args.iter().all(|&arg| arg == Argument::Constant);
        if summary.never_returns
            && is_constant
            && callee.blocks.len() == 1
            && summary.size <= TINY
            && site.repeats == 0
        {
            return matches!(callee.blocks[Function::ENTRY].exit, Exit::Raise(_));
        }
        let barred = callee.inline == Inline::Never || callee.runs_once || summary.recursive || notes.cyclic;
        if barred || notes.progress != Progress::Finished || site.depth > 40 {
            return false;
        }
        let (mut benefit, passes_closure) = benefit(summary, site);
        // One stage of a pipeline: the next needs to see the shape of what it returns.
        benefit += 200 * usize::from(notes.original.is_some() && summary.returns_closure);
        if site.repeats > if passes_closure { 8 } else { 0 } {
            return false;
        }
        if summary.size <= TINY + site.args.len() && !summary.has_loop {
            return true;
        }
        if summary.size > self.allowance || summary.never_returns {
            return false;
        }
        let sole = notes.calls <= 1;
        // A search that ends in a raise is not cold for all that.
        let is_cold = site.is_cold && !passes_closure;
        let limit = match () {
            _ if self.cold => usize::from(sole && notes.closures == 0) * SOLE,
            _ if callee.inline == Inline::Always && hot && !is_cold => SOLE,
            _ if sole && !is_cold && (benefit >= 40 || site.in_loop && !summary.has_loop) => SOLE,
            _ if sole && !is_cold && !summary.has_loop => {
                if self.is_called_by(callee) {
                    SOLE
                } else {
                    SOLE / 4
                }
            }
            _ if is_cold => 0,
            // The caller's loops may then be seen to stay within its length.
            _ if summary.returns_array && !summary.has_loop && self.has_loop => LUKEWARM + benefit,
            _ if summary.has_loop && benefit < 40 => usize::from(hot) * LUKEWARM,
            _ if site.in_loop || self.recursive => HOT + benefit,
            _ if hot => LUKEWARM + benefit,
            _ if summary.has_loop || summary.returns_closure => benefit,
            _ => benefit / 4,
        };
        summary.size <= limit
    }
}

/// How much more code is worth copying for what the site knows, and whether it knows a closure.
fn benefit(summary: &summary::Summary, site: &Site) -> (usize, bool) {
    let mut total = 25 * usize::from(summary.returns_block) + 50 * usize::from(summary.returns_closure);
    let mut passes_closure = false;
    for (index, &arg) in site.args.iter().enumerate() {
        let usage = summary.param(index);
        passes_closure |=
            matches!(arg, Argument::FreshClosure | Argument::StaticClosure) && usage.leads_to_call();
        total += match arg {
            Argument::FreshClosure if usage.leads_to_call() => 160,
            Argument::StaticClosure if usage.leads_to_call() => 80,
            Argument::FreshClosure | Argument::Fresh { mutable: true } if usage.opened && !usage.escapes => {
                60
            }
            Argument::Fresh { .. } if usage.opened || usage.tested => 25,
            Argument::Constant if usage.called_inside => 40,
            Argument::Constant if usage.tested => 10,
            _ => 0,
        };
    }
    (total, passes_closure)
}

/// Accounts for the calls in one more copy of a function.
pub fn count_copy(context: &mut Context, id: FuncId) {
    for callee in context.references(id).callees() {
        context.notes[callee].calls += u32::from(callee != id);
    }
}

pub fn template(context: &mut Context, id: FuncId) -> Rc<Template> {
    let (function, notes) = (&context.program.functions[id], &mut context.notes[id]);
    let template = notes.template.take().unwrap_or_else(|| Rc::new(Template::new(function.clone())));
    notes.template = (notes.calls > 1).then(|| template.clone());
    template
}

/// Optimises every reachable function that has changed, or that calls one worth inlining.
pub fn round(context: &mut Context) {
    census::count(context);
    census::mark_rare(context);
    census::summarize(context);
    context.notes.values_mut().for_each(|notes| notes.progress = Progress::Waiting);
    census::take(context, visit);
    for notes in context.notes.values_mut() {
        notes.settled &= !std::mem::take(&mut notes.wrapper);
        notes.template = None;
    }
}

pub fn visit(context: &mut Context, id: FuncId) {
    let notes = &mut context.notes[id];
    if notes.progress != Progress::Waiting || notes.wrapper {
        return;
    }
    notes.progress = Progress::Started;
    if !notes.settled || may_improve(context, id) {
        let mut function = context.program.functions[id].clone();
        let is_copy = usize::from(context.notes[id].original.is_some());
        context.specializations.depth += is_copy;
        schedule::optimize_function(context, id, &mut function);
        context.specializations.depth -= is_copy;
        context.replace(id, function);
        let before = context.notes[id].summary.size;
        summary::update(context, id);
        let growth = context.notes[id].summary.size.saturating_sub(before);
        context.room = context.room.saturating_sub(growth);
        context.specializations.budget = context.specializations.budget.saturating_sub(is_copy * growth / 2);
    }
    let notes = &mut context.notes[id];
    (notes.progress, notes.settled) = (Progress::Finished, true);
}

fn may_improve(context: &mut Context, id: FuncId) -> bool {
    let references = context.references(id);
    if references.reads.iter().any(|&global| matches!(context.globals[global], Content::Constant(_))) {
        return true;
    }
    references.callees().any(|callee| {
        visit(context, callee);
        let (notes, function) = (&context.notes[callee], &context.program.functions[callee]);
        let summary = &notes.summary;
        let barred = summary.recursive
            || notes.cyclic
            || summary.never_returns
            || function.runs_once
            || function.inline == Inline::Never;
        let small = summary.size <= TINY || notes.calls == 1 && summary.size <= SOLE / 4;
        notes.wrapper || !barred && small && !summary.has_loop
    })
}
