//! Finds what functions return and what their callers do with it, to choose the results worth unboxing.
//!
//! An object may be taken apart and built again only if nothing else refers to it, or if no caller keeps it. Every
//! object that a function returns must be made in sight, since one function may serve several types.

use mlcc_ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::context::Context;
use crate::edit::{Edit, Origin, Table, constructs, direct_call, projection};
use crate::range::Range;

const MAX_FORMS: usize = 3;

/// A function and the index of one of its results.
type Slot = (FuncId, usize);

/// What a result may be.
#[derive(Clone, Default, PartialEq)]
pub struct Yield {
    /// How the objects are made, and the kinds of their fields.
    pub forms: Vec<(Op, Vec<Kind>)>,
    pub immediates: Option<Range>,
    /// Whether some object is made only to be returned, and whether some other is not.
    fresh: bool,
    shared: bool,
    /// Whether it may be something else, or its forms are too many or cannot be told apart.
    hopeless: bool,
}

/// What callers do with a result.
#[derive(Default)]
pub struct Demand {
    /// Whether one needs to know its form.
    pub tests: bool,
    opened: usize,
    kept: usize,
    kept_by_itself: bool,
}

impl Yield {
    fn add_form(&mut self, op: Op, kinds: &[Kind]) {
        let key = |op: Op| match op {
            Op::Alloc(Shape { tag: Tag::Data(tag), .. }) => Some(Op::Alloc(Shape::immutable(Tag::Data(tag)))),
            op => matches!(op, Op::Closure(_)).then_some(op),
        };
        let distinct = |other: Op| {
            key(op).is_some()
                && key(other).is_some()
                && key(op) != key(other)
                && matches!(op, Op::Closure(_)) == matches!(other, Op::Closure(_))
        };
        if let Some(form) = self.forms.iter_mut().find(|form| form.0 == op && Kind::all_agree(&form.1, kinds))
        {
            form.1.iter_mut().zip(kinds).for_each(|(old, &new)| *old = new.max(*old));
        } else if self.forms.len() < MAX_FORMS && self.forms.iter().all(|form| distinct(form.0)) {
            self.forms.push((op, kinds.to_vec()));
        } else {
            self.hopeless = true;
        }
    }

    fn add_immediates(&mut self, range: Range) {
        self.immediates = Some(self.immediates.map_or(range, |old| old.hull(range)));
        // The marker holds twice the number.
        self.hopeless |= Range::new(-(1 << 60), 1 << 60).meet(range) != range;
    }

    fn absorb(&mut self, other: &Yield, shared: bool) {
        other.forms.iter().for_each(|(op, kinds)| self.add_form(*op, kinds));
        other.immediates.into_iter().for_each(|range| self.add_immediates(range));
        self.hopeless |= other.hopeless;
        self.fresh |= other.fresh && !shared;
        self.shared |= other.shared || shared;
    }

    /// An upper bound of the registers needed.
    fn width(&self) -> usize {
        let counts = |kind| self.forms.iter().map(move |form| form.1.iter().filter(|&&k| k == kind).count());
        let shared = [Kind::Int, Kind::Float, Kind::Word].map(|kind| counts(kind).max().unwrap_or(0));
        let marker = self.forms.len() > 1 || self.immediates.is_some();
        usize::from(marker) + shared.into_iter().chain(counts(Kind::Value)).sum::<usize>()
    }
}

/// The uses of a variable.
#[derive(Clone, Copy, Default)]
struct Uses {
    read: bool,
    tested: bool,
    /// The one position where it is returned.
    returned: Option<usize>,
    others: u32,
}

/// One call's use of one result.
struct Consumer {
    caller: FuncId,
    uses: Uses,
}

#[derive(Default)]
struct Survey {
    yields: FxHashMap<Slot, Yield>,
    /// A result that returns another, and whether it also keeps it.
    forwards: Vec<(Slot, Slot, bool)>,
    consumers: FxHashMap<Slot, Vec<Consumer>>,
}

/// At most one result of each function.
pub fn choose(
    context: &Context,
    eligible: &dyn Fn(FuncId) -> bool,
    most: usize,
) -> Vec<(FuncId, usize, Yield, Demand)> {
    let mut survey = Survey::default();
    context.live.iter().for_each(|&id| survey.function(context, id));
    survey.propagate();
    let (mut candidates, mut chosen) = (Vec::new(), FxHashSet::default());
    for &id in context.live.iter().filter(|&&id| eligible(id)) {
        let count = context.program.functions[id].results.len();
        let promising = |&index: &usize| {
            survey
                .yields
                .get(&(id, index))
                .is_some_and(|y| y.fresh && !y.hopeless && y.width() + count - 1 <= most)
        };
        candidates.extend((0..count).filter(promising).map(|index| (id, index)));
    }
    chosen.extend(candidates.iter().copied());
    loop {
        let before = candidates.len();
        let mut last = None;
        candidates.retain(|&slot| {
            let keep = last != Some(slot.0)
                && accepts(&survey.yields[&slot], &survey.demand(context, slot, &chosen));
            last = if keep { Some(slot.0) } else { last };
            keep || !chosen.remove(&slot)
        });
        if candidates.len() == before {
            break;
        }
    }
    let describe =
        |slot: Slot| (slot.0, slot.1, survey.yields[&slot].clone(), survey.demand(context, slot, &chosen));
    candidates.into_iter().map(describe).collect()
}

fn accepts(yields: &Yield, demand: &Demand) -> bool {
    let identity_safe = demand.kept == 0 || !yields.shared;
    identity_safe && demand.opened > 0 && !demand.kept_by_itself && demand.opened * 2 >= demand.kept
}

fn uses(function: &Function, order: &[BlockId]) -> Table<Var, Uses> {
    let mut uses = Table::new(function.vars.len(), Uses::default());
    for block in order.iter().map(|&block| &function.blocks[block]) {
        for instr in &block.instrs {
            for var in instr.args.iter().filter_map(|arg| arg.var()) {
                let uses = &mut uses[var];
                match (instr.op, &instr.args[..]) {
                    (op, _) if projection(op).is_some() => uses.read = true,
                    (Op::IsInt | Op::Tag | Op::IsClosureOf(_), _)
                    | (Op::IntTest(_), [_, Operand::Int(_)]) => uses.tested = true,
                    _ => uses.others += 1,
                }
            }
        }
        block
            .exit
            .for_each_operand(|operand| operand.var().into_iter().for_each(|var| uses[var].others += 1));
        match &block.exit {
            Exit::Return(results) => {
                for (index, var) in
                    results.iter().enumerate().filter_map(|(index, result)| Some((index, result.var()?)))
                {
                    uses[var].others -= u32::from(*uses[var].returned.get_or_insert(index) == index);
                }
            }
            Exit::Switch { on: Operand::Var(var), .. } => {
                (uses[*var].tested, uses[*var].others) = (true, uses[*var].others - 1)
            }
            Exit::Call(call) => {
                if let Callee::Closure(Operand::Var(var)) = call.callee {
                    (uses[var].read, uses[var].tested, uses[var].others) = (true, true, uses[var].others - 1);
                }
            }
            _ => {}
        }
    }
    uses
}

impl Survey {
    fn function(&mut self, context: &Context, id: FuncId) {
        let function = &context.program.functions[id];
        let cfg = Cfg::new(function);
        let (origins, uses) = (function.origins(&cfg.order), uses(function, &cfg.order));
        let mut returned = Vec::new();
        for &block in &cfg.order {
            let exit = &function.blocks[block].exit;
            let boxed = (0..function.results.len()).filter(|&index| function.results[index] == Kind::Value);
            match (exit, direct_call(exit)) {
                (Exit::Return(results), _) => {
                    returned.extend(boxed.map(|index| (index, results[index], 0, false)))
                }
                (_, Some((callee, Call { next: Some(next), .. }))) => {
                    for (index, &var) in function.blocks[next.block].params.iter().enumerate() {
                        self.consume((callee, index), id, function.vars[var], uses[var]);
                    }
                }
                (_, Some((callee, _))) => {
                    for (index, &kind) in function.results.iter().enumerate() {
                        self.consume(
                            (callee, index),
                            id,
                            kind,
                            Uses { returned: Some(index), ..Uses::default() },
                        );
                    }
                    boxed.for_each(|index| self.forward(context, (id, index), (callee, index), false));
                }
                (Exit::Call(call), _) if call.next.is_none() => {
                    self.yields.entry((id, 0)).or_default().hopeless = true
                }
                _ => {}
            }
        }
        let mut seen = FxHashSet::default();
        while let Some((index, value, jumps, mut shared)) = returned.pop() {
            let yields = self.yields.entry((id, index)).or_default();
            shared |= value.var().is_some_and(|var| {
                uses[var].others > jumps || uses[var].returned.is_some_and(|at| at != index)
            });
            let fresh = function.definition(&origins, value).map(|instr| (instr.op, &instr.args[..]));
            if let Some((op, fields)) =
                fresh.or(context.static_object(value)).filter(|made| constructs(made.0))
            {
                yields.add_form(op, &fields.iter().map(|&field| function.kind(field)).collect::<Vec<_>>());
                yields.fresh |= fresh.is_some() && !shared;
                yields.shared |= shared || fresh.is_none() && !matches!(op, Op::Closure(_));
                continue;
            }
            match (value, value.var().map(|var| origins[var])) {
                (Operand::Int(int), _) => yields.add_immediates(Range::exactly(int)),
                (_, Some(Origin::Param(block, at))) if function.is_join(&cfg, block) => {
                    if seen.insert((index, value, shared)) {
                        let given =
                            cfg.predecessors(block).iter().map(|&from| function.jump_args(from)[at as usize]);
                        returned.extend(given.map(|arg| (index, arg, 1, shared)));
                    }
                }
                (_, Some(Origin::Param(block, at))) if block != Function::ENTRY => {
                    match direct_call(&function.blocks[cfg.predecessors(block)[0]].exit) {
                        Some((callee, call))
                            if call.next == Some(Edge::to(block)) && function.kind(value) == Kind::Value =>
                        {
                            self.forward(context, (id, index), (callee, at as usize), shared)
                        }
                        _ => yields.hopeless = true,
                    }
                }
                _ => yields.hopeless = true,
            }
        }
    }

    /// A caller that knows the result for an integer needs it whole.
    fn consume(&mut self, slot: Slot, caller: FuncId, kind: Kind, uses: Uses) {
        let uses = if kind == Kind::Value { uses } else { Uses { others: 1, ..Uses::default() } };
        self.consumers.entry(slot).or_default().push(Consumer { caller, uses });
    }

    fn forward(&mut self, context: &Context, user: Slot, source: Slot, shared: bool) {
        if context.program.functions[source.0].results[source.1] == Kind::Value {
            self.forwards.push((user, source, shared));
        } else {
            self.yields.entry(user).or_default().hopeless = true;
        }
    }

    fn propagate(&mut self) {
        let mut users: FxHashMap<Slot, Vec<(Slot, bool)>> = FxHashMap::default();
        self.forwards
            .iter()
            .for_each(|&(user, source, shared)| users.entry(source).or_default().push((user, shared)));
        let mut queued = FxHashSet::default();
        let sources = self.forwards.iter().rev().map(|forward| forward.1);
        let mut work: Vec<Slot> = sources.filter(|&source| queued.insert(source)).collect();
        while let Some(source) = work.pop() {
            queued.remove(&source);
            let Some(given) = self.yields.get(&source).cloned() else { continue };
            for &(user, shared) in users.get(&source).into_iter().flatten() {
                let yields = self.yields.entry(user).or_default();
                let before = yields.clone();
                yields.absorb(&given, shared);
                work.extend((*yields != before && queued.insert(user)).then_some(user));
            }
        }
    }

    fn demand(&self, context: &Context, slot: Slot, chosen: &FxHashSet<Slot>) -> Demand {
        let mut demand =
            Demand { kept: usize::from(context.notes[slot.0].closures > 0), ..Demand::default() };
        for consumer in self.consumers.get(&slot).into_iter().flatten() {
            let (uses, forward) =
                (consumer.uses, consumer.uses.returned.map(|index| (consumer.caller, index)));
            let kept = uses.others > 0 || forward.is_some_and(|forward| !chosen.contains(&forward));
            let passed_out = forward.is_some_and(|forward| forward != slot);
            demand.kept += usize::from(kept);
            demand.kept_by_itself |= kept && consumer.caller == slot.0;
            demand.opened += usize::from(!kept && (uses.read || uses.tested || passed_out));
            demand.tests |= uses.tested || passed_out;
        }
        demand.tests |= demand.kept > 0;
        demand
    }
}
