//! Copies calls: makes those of known closures direct, and inlines where the policy agrees.

use mlcc_ir::*;
use smallvec::SmallVec;

use super::Simplifier;
use super::builder::Lesson;
use super::control::{Join, Target};
use super::memory::Memory;
use crate::context::Context;
use crate::edit::{self, Edit, constructs};
use crate::inline::{self, Argument, Site};
use crate::range::Range;
use crate::specialize;

/// Where the outcomes of a call go.
struct Outcomes {
    next: Option<Target>,
    handler: Option<Target>,
}

impl Simplifier<'_, '_> {
    pub(super) fn call(&mut self, function: &Function, call: &Call) {
        let frame = self.top();
        let target = |edge: &Option<Edge>| edge.as_ref().map(|edge| self.target(frame, edge));
        let outcomes = Outcomes {
            next: target(&call.next).or_else(|| self.frames[frame].next.clone()),
            handler: target(&call.handler).or_else(|| self.frames[frame].handler.clone()),
        };
        let args = self.operands(frame, &call.args);
        match call.callee {
            Callee::Direct(callee) => self.call_direct(callee, args, outcomes),
            Callee::Closure(closure) => {
                let result = match &call.next {
                    Some(next) => function.vars[function.blocks[next.block].params[0]],
                    None => function.results[0],
                };
                self.apply(self.operand(frame, closure), args, result, outcomes);
            }
        }
    }

    fn apply(&mut self, closure: Operand, mut args: Operands, result: Kind, outcomes: Outcomes) {
        let fits = |&id: &FuncId| {
            let callee = &self.context.program.functions[id];
            let mut pairs = args.iter().zip(&callee.params()[..callee.arity()]);
            pairs.all(|(&arg, &param)| self.out.function.kind(arg).agrees_with(callee.vars[param]))
                && match args.len().cmp(&callee.arity()) {
                    std::cmp::Ordering::Less => !result.is_raw(),
                    std::cmp::Ordering::Equal => result.agrees_with(callee.results[0]),
                    std::cmp::Ordering::Greater => !callee.results[0].is_raw(),
                }
        };
        let known = match self.object(closure) {
            Some((Op::Closure(id), _)) => Some(id),
            _ if matches!(closure, Operand::Int(_)) => return,
            _ => self.out.code_of(closure),
        };
        let Some(id) = known.filter(fits) else {
            return self.emit_call(Callee::Closure(closure), args, &[result], outcomes);
        };
        let callee = &self.context.program.functions[id];
        let (arity, own) = (callee.arity(), callee.takes_closure.then_some(closure));
        if args.len() < arity {
            let partial = partial_application(self.context, id, args.len());
            args.extend(own);
            let value = self.value(Op::Closure(partial), &args, Kind::Value);
            return self.give_back(self.out.current, outcomes.next, [value][..].into());
        }
        let rest: Operands = args.drain(arity..).collect();
        args.extend(own);
        self.context.notes[id].calls += 1;
        if rest.is_empty() {
            return self.call_direct(id, args, outcomes);
        }
        let join = self.joins.len();
        self.joins.push(Join::default());
        self.call_direct(
            id,
            args,
            Outcomes { next: Some(Target::Join(join)), handler: outcomes.handler.clone() },
        );
        let function = self.gather(join, |_| Kind::Value);
        self.joins.pop();
        if let Some(function) = function {
            self.apply(function[0], rest, result, outcomes);
        }
    }

    fn describe(&self, arg: Operand) -> Argument {
        match (arg, self.object(arg)) {
            (Operand::Var(_), Some((Op::Closure(_), _))) => Argument::FreshClosure,
            (_, Some((Op::Closure(_), _))) => Argument::StaticClosure,
            (Operand::Var(_), Some((op @ Op::Alloc(_), _))) => Argument::Fresh { mutable: !constructs(op) },
            (Operand::Var(_), _) => Argument::Unknown,
            _ => Argument::Constant,
        }
    }

    fn call_direct(&mut self, mut id: FuncId, mut args: Operands, outcomes: Outcomes) {
        if self.policy.is_some() {
            if let Some(copy) = specialize::for_own_closure(self.context, id, &mut args) {
                id = copy;
            }
            inline::visit(self.context, id);
            let site = Site {
                args: args.iter().map(|&arg| self.describe(arg)).collect(),
                in_loop: self.in_loop,
                is_cold: self.is_cold,

                depth: self.frames.len(),
                repeats: self.frames.iter().filter(|frame| frame.id == id).count(),
            };
            if self.policy.as_mut().is_some_and(|policy| policy.accepts(self.context, id, &site)) {
                let template = inline::template(self.context, id);
                return self.copy(id, template, args, outcomes.next, outcomes.handler);
            }
        }
        let results = self.context.program.functions[id].results.clone();
        self.emit_call(Callee::Direct(id), args, &results, outcomes);
    }

    fn emit_call(&mut self, callee: Callee, args: Operands, results: &[Kind], outcomes: Outcomes) {
        let (from, location) = (self.out.current, self.out.location);
        self.memory = Memory::default();
        let summary = match callee {
            Callee::Direct(id) => Some(&self.context.notes[id].summary),
            Callee::Closure(_) => None,
        };
        let returns = summary.is_none_or(|summary| !summary.never_returns);
        let ranges: SmallVec<[Range; 1]> = summary.map(|summary| summary.ranges.clone()).unwrap_or_default();
        let mut call = Call { callee, args, next: None, handler: None };
        if let Some(handler) = outcomes.handler {
            let landing = self.out.add_block(from, Lesson::Nothing);
            let exception = self.out.add_param(landing, Kind::Value, Range::ANY);
            self.send(landing, Some(handler), [exception][..].into(), |values| Exit::Raise(values[0]));
            call.handler = Some(Edge::to(landing));
        }
        if outcomes.next.is_some() || call.handler.is_some() {
            let landing = self.out.add_block(from, Lesson::Nothing);
            let range = |index: usize| ranges.get(index).copied().unwrap_or(Range::ANY);
            let values: Operands = results
                .iter()
                .enumerate()
                .map(|(at, &kind)| self.out.add_param(landing, kind, range(at)))
                .collect();
            if returns {
                let resolved = values.iter().map(|&value| self.out.resolve(value)).collect();
                self.give_back(landing, outcomes.next, resolved);
            }
            let passes_on =
                matches!(&self.out.function.blocks[landing].exit, Exit::Return(given) if *given == values);
            call.next = (call.handler.is_some() || !passes_on).then_some(Edge::to(landing));
        }
        self.out.location = location;
        self.out.close(from, Exit::Call(Box::new(call)));
    }
}

/// The function of a closure that holds the first arguments of `id`, then its closure if it takes one.
fn partial_application(context: &mut Context, id: FuncId, given: usize) -> FuncId {
    if let Some(&partial) = context.partials.get(&(id, given)) {
        return partial;
    }
    let callee = &context.program.functions[id];
    let (kinds, arity) = (callee.param_kinds(Function::ENTRY), callee.arity());
    let partial = context.program.functions.next_key();
    let mut function = Function { takes_closure: true, inline: Inline::Default, ..callee.blank() };
    let entry = function.add_block(&kinds[given..arity]);
    let awaited = edit::operands(function.params());
    let own = function.add_param(entry, Kind::Value).into();
    let held = (0..).zip(kinds[..given].iter().chain(&kinds[arity..]));
    let mut args: Operands = held
        .map(|(index, &kind)| function.emit(entry, Op::Capture { function: partial, index }, &[own], kind))
        .collect();
    args.insert_many(given, awaited);
    function.blocks[entry].exit = edit::call(id, args, None);
    context.partials.insert((id, given), partial);
    context.notes[partial].closures = 1;
    context.add_function(function)
}
