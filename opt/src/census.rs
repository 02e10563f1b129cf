//! Finds what the entry reaches, counts the references to each function, and drops unread globals.

use std::collections::VecDeque;

use cranelift_entity::SecondaryMap;
use mlcc_ir::*;

use crate::context::Context;
use crate::summary;

struct Census<'a, 'b> {
    context: &'a mut Context<'b>,
    prepare: fn(&mut Context, FuncId),
    seen: SecondaryMap<FuncId, bool>,
    /// Direct calls and closures.
    counts: SecondaryMap<FuncId, (u32, u32)>,
    order: Vec<FuncId>,
    statics: SecondaryMap<StaticId, bool>,
    /// Constants, and functions that have closures, still to be looked into.
    data: Vec<StaticId>,
    closures: Vec<FuncId>,
    read: SecondaryMap<GlobalId, bool>,
    /// The static that a global is set to, which is reached only if the global is read.
    stored: SecondaryMap<GlobalId, Option<StaticId>>,
}

/// The parts of the top level, in order.
pub fn top_level(context: &mut Context) -> Vec<FuncId> {
    let references = context.references(context.program.entry);
    references.callees().filter(|&part| context.program.functions[part].runs_once).collect()
}

/// Calls `prepare` on each function before looking into it. Gives the statics that are reached.
pub fn take(context: &mut Context, prepare: fn(&mut Context, FuncId)) -> SecondaryMap<StaticId, bool> {
    let entry = context.program.entry;
    prepare(context, entry);
    let mut census = Census {
        data: vec![context.program.stack_overflow, context.program.empty_array],
        closures: top_level(context).into_iter().rev().collect(),
        context,
        prepare,
        seen: SecondaryMap::new(),
        counts: SecondaryMap::new(),
        order: Vec::new(),
        statics: SecondaryMap::new(),
        read: SecondaryMap::new(),
        stored: SecondaryMap::new(),
    };
    census.drain();
    let warm = census.order.len();
    census.closures.push(entry);
    census.drain();
    let Census { order, counts, read, statics, seen, .. } = census;
    let mut dropped_global = false;
    for (position, &id) in order.iter().enumerate() {
        let notes = &mut context.notes[id];
        ((notes.calls, notes.closures), notes.cold) = (counts[id], position >= warm);
        if context.references(id).writes.iter().any(|write| !read[write.0]) {
            for block in context.program.functions[id].blocks.values_mut() {
                block.instrs.retain(|instr| !matches!(instr.op, Op::SetGlobal(global) if !read[global]));
            }
            context.touch(id);
            dropped_global = true;
        }
    }
    if dropped_global {
        // A copy that nothing calls may still read it.
        context.specializations.retain(|copy| seen[copy]);
    }
    context.live = order;
    statics
}

impl Census<'_, '_> {
    fn function(&mut self, id: FuncId) {
        if std::mem::replace(&mut self.seen[id], true) {
            return;
        }
        (self.prepare)(self.context, id);
        let references = self.context.references(id);
        self.data.extend(&references.statics);
        for &(global, value) in &references.writes {
            self.stored[global] = value;
            self.data.extend(value.filter(|_| self.read[global]));
        }
        for &global in &references.reads {
            self.read[global] = true;
            self.data.extend(self.stored[global].take());
        }
        references.closures.iter().for_each(|&code| self.closure(code));
        for callee in references.callees() {
            self.counts[callee].0 += u32::from(callee != id);
            self.function(callee);
        }
        self.order.push(id);
    }

    fn closure(&mut self, code: FuncId) {
        self.counts[code].1 += 1;
        self.closures.push(code);
    }

    fn drain(&mut self) {
        while let Some(function) = self.closures.pop() {
            self.function(function);
            while let Some(id) = self.data.pop() {
                self.look_into(id);
            }
        }
    }

    fn look_into(&mut self, id: StaticId) {
        if std::mem::replace(&mut self.statics[id], true) {
            return;
        }
        if let Static::Closure(code, _) = self.context.program.statics[id] {
            self.closure(code);
        }
        for operand in self.context.program.statics[id].operands() {
            if let Operand::Static(inner) = *operand {
                self.data.push(inner);
            }
        }
    }
}

/// Takes a census that changes no function, but for its unread globals.
pub fn count(context: &mut Context) -> SecondaryMap<StaticId, bool> {
    take(context, |_, _| {})
}

/// Finds the functions that only run a few times.
pub fn mark_rare(context: &mut Context) {
    let (live, mut finished) = (context.live.clone(), SecondaryMap::<FuncId, bool>::new());
    live.iter().for_each(|&id| context.notes[id].rare = context.notes[id].closures == 0);
    for &id in &live {
        context.references(id).callees().for_each(|callee| context.notes[callee].rare &= finished[callee]);
        finished[id] = true;
    }
    for &id in live.iter().rev() {
        let notes = &mut context.notes[id];
        notes.rare |= notes.cold;
        let (rare, cold) = (notes.rare, notes.cold);
        for &(callee, in_loop) in &context.references(id).calls {
            context.notes[callee].rare &= cold || rare && !in_loop;
        }
    }
}

/// Brings the summaries of the changed functions up to date, and then those that depend on them.
pub fn summarize(context: &mut Context) {
    let mut users = SecondaryMap::<FuncId, Vec<FuncId>>::new();
    for id in context.live.clone() {
        let references = context.references(id);
        references.callees().chain(references.closures.iter().copied()).for_each(|used| users[used].push(id));
    }
    let mut work: VecDeque<_> =
        context.live.iter().copied().filter(|&id| !context.notes[id].settled).collect();
    let (mut queued, mut turns) = (SecondaryMap::<FuncId, bool>::new(), SecondaryMap::<FuncId, u8>::new());
    work.iter().for_each(|&id| queued[id] = true);
    while let Some(id) = work.pop_front() {
        queued[id] = false;
        turns[id] += 1;
        if summary::update(context, id) {
            let waiting = users[id].iter().filter(|&&user| turns[user] < 8);
            work.extend(waiting.filter(|&&user| !std::mem::replace(&mut queued[user], true)));
        }
    }
}

/// The functions from which no long chain of tail calls can start. A tail call of one may get a frame.
pub fn bounded(context: &Context) -> SecondaryMap<FuncId, bool> {
    let mut bounded = SecondaryMap::<FuncId, bool>::new();
    for &id in context.live.iter().chain(&context.live) {
        bounded[id] = bounded[id]
            || context.program.functions[id].blocks.values().all(|block| match &block.exit {
                Exit::Call(call) if call.next.is_none() => {
                    matches!(call.callee, Callee::Direct(callee) if bounded[callee])
                }
                _ => true,
            });
    }
    bounded
}
