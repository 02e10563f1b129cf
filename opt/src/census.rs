//! Finds what the entry reaches, counts the references to each function, and drops unread globals.

use cranelift_entity::SecondaryMap;
use mlcc_ir::*;

use crate::context::Context;
use crate::edit::direct_call;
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

/// Calls `prepare` on each function before looking into it. Gives the statics that are reached.
pub fn take(context: &mut Context, prepare: fn(&mut Context, FuncId)) -> SecondaryMap<StaticId, bool> {
    let mut census = Census {
        data: vec![context.program.stack_overflow],
        closures: Vec::new(),
        context,
        prepare,
        seen: SecondaryMap::new(),
        counts: SecondaryMap::new(),
        order: Vec::new(),
        statics: SecondaryMap::new(),
        read: SecondaryMap::new(),
        stored: SecondaryMap::new(),
    };
    let entry = census.context.program.entry;
    prepare(census.context, entry);
    let functions = &census.context.program.functions;
    census
        .closures
        .extend(callees(&functions[entry]).into_iter().rev().filter(|&part| functions[part].runs_once));
    census.drain();
    let warm = census.order.len();
    census.closures.push(entry);
    census.drain();
    let Census { order, counts, read, statics, .. } = census;
    order.iter().enumerate().for_each(|(position, &id)| context.notes[id].cold = position >= warm);
    for &id in &order {
        (context.notes[id].calls, context.notes[id].closures) = counts[id];
        let mut dropped = false;
        for block in context.program.functions[id].blocks.values_mut() {
            let before = block.instrs.len();
            block.instrs.retain(|instr| !matches!(instr.op, Op::SetGlobal(global) if !read[global]));
            dropped |= block.instrs.len() != before;
        }
        if dropped {
            context.touch(id);
        }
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
        let function = &self.context.program.functions[id];
        let mut callees = Vec::new();
        for block in reverse_postorder(function) {
            let block = &function.blocks[block];
            let reach =
                |operand: &Operand| if let Operand::Static(data) = *operand { Some(data) } else { None };
            for instr in &block.instrs {
                match instr.op {
                    Op::SetGlobal(global) if !self.read[global] => {
                        self.stored[global] = reach(&instr.args[0]);
                        continue;
                    }
                    Op::GetGlobal(global) => {
                        self.read[global] = true;
                        self.data.extend(self.stored[global].take());
                    }
                    Op::Closure(function) | Op::IsClosureOf(function) => {
                        self.counts[function].1 += 1;
                        self.closures.push(function);
                    }
                    _ => {}
                }
                self.data.extend(instr.args.iter().filter_map(reach));
            }
            block.exit.for_each_operand(|operand| self.data.extend(reach(&operand)));
            callees.extend(direct_call(&block.exit).map(|call| call.0));
        }
        for callee in callees {
            self.counts[callee].0 += u32::from(callee != id);
            self.function(callee);
        }
        self.order.push(id);
    }

    fn drain(&mut self) {
        while let Some(function) = self.closures.pop() {
            self.function(function);
            self.drain_data();
        }
    }

    fn drain_data(&mut self) {
        while let Some(id) = self.data.pop() {
            if std::mem::replace(&mut self.statics[id], true) {
                continue;
            }
            let data = &self.context.program.statics[id];
            if let Static::Closure(function, _) = *data {
                self.counts[function].1 += 1;
                self.closures.push(function);
            }
            for operand in data.operands() {
                if let Operand::Static(inner) = *operand {
                    self.data.push(inner);
                }
            }
        }
    }
}

/// Takes a census that changes no function, but for its unread globals.
pub fn count(context: &mut Context) -> SecondaryMap<StaticId, bool> {
    take(context, |_, _| {})
}

/// The functions that a function calls directly, once for each call.
pub fn callees(function: &Function) -> Vec<FuncId> {
    let order = reverse_postorder(function).into_iter();
    order.filter_map(|block| Some(direct_call(&function.blocks[block].exit)?.0)).collect()
}

/// Finds the functions that only run a few times.
pub fn mark_rare(context: &mut Context) {
    let mut finished = SecondaryMap::<FuncId, bool>::new();
    for &id in &context.live {
        context.notes[id].rare = context.notes[id].closures == 0;
    }
    for &id in &context.live {
        for callee in callees(&context.program.functions[id]) {
            context.notes[callee].rare &= finished[callee];
        }
        finished[id] = true;
    }
    for id in context.live.iter().rev().copied().filter(|&id| !context.notes[id].cold).collect::<Vec<_>>() {
        let function = &context.program.functions[id];
        let (cfg, rare) = (Cfg::new(function), context.notes[id].rare);
        let loops = (rare && cfg.has_cycle()).then(|| Loops::new(&cfg, &Dominators::new(&cfg)));
        for &block in &cfg.order {
            if let Some((callee, _)) = direct_call(&function.blocks[block].exit) {
                context.notes[callee].rare &=
                    rare && loops.as_ref().is_none_or(|loops| loops.depth(block) == 0);
            }
        }
    }
    for &id in &context.live {
        context.notes[id].rare |= context.notes[id].cold;
    }
}

/// Brings the summaries of the changed functions up to date, and then those that depend on them.
pub fn summarize(context: &mut Context) {
    let mut users = SecondaryMap::<FuncId, Vec<FuncId>>::new();
    for &id in &context.live {
        for block in context.program.functions[id].blocks.values() {
            let closures = block.instrs.iter().filter_map(|instr| match instr.op {
                Op::Closure(function) => Some(function),
                _ => None,
            });
            closures.chain(direct_call(&block.exit).map(|call| call.0)).for_each(|used| users[used].push(id));
        }
    }
    let mut work: std::collections::VecDeque<_> =
        context.live.iter().copied().filter(|&id| !context.notes[id].settled).collect();
    let (mut queued, mut turns) = (SecondaryMap::<FuncId, bool>::new(), SecondaryMap::<FuncId, u8>::new());
    work.iter().for_each(|&id| queued[id] = true);
    while let Some(id) = work.pop_front() {
        queued[id] = false;
        turns[id] += 1;
        if summary::update(context, id) {
            let waiting = users[id]
                .iter()
                .filter(|&&user| turns[user] < 8 && !std::mem::replace(&mut queued[user], true));
            work.extend(waiting);
        }
    }
}
