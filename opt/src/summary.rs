//! What callers need to know of a function: its size, what it does with its parameters, what it returns.

use mlcc_ir::*;
use smallvec::{SmallVec, smallvec};

use crate::context::Context;
use crate::edit::{Edit, Origins, Table, block_cost, constructs, direct_call, projection};
use crate::range::Range;

/// What a function, or one that it calls, does with a value.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Usage {
    /// It is applied.
    pub called: bool,
    /// Something read out of it is applied.
    pub called_inside: bool,
    /// The function itself reads it or writes to it.
    pub opened: bool,
    /// The function itself branches on it.
    pub tested: bool,
    /// Its address may be stored, returned or compared.
    pub escapes: bool,
    /// A recursive call passes something else in its place.
    pub varies: bool,
}

impl Usage {
    pub fn leads_to_call(self) -> bool {
        self.called || self.called_inside
    }

    fn pass_on(&mut self, inner: Usage) {
        self.called |= inner.called;
        self.called_inside |= inner.called_inside;
        self.escapes |= inner.escapes;
    }
}

#[derive(Clone, Default)]
pub struct Summary {
    pub size: usize,
    pub has_loop: bool,
    /// Whether it calls itself directly.
    pub recursive: bool,
    pub never_returns: bool,
    /// Whether some path returns a block that it has just made.
    pub returns_block: bool,
    /// Whether some path returns a new closure, or a block that holds one.
    pub returns_closure: bool,
    pub returns_array: bool,
    /// Of each result.
    pub ranges: SmallVec<[Range; 1]>,
    pub params: SmallVec<[Usage; 4]>,
    pub captures: SmallVec<[Usage; 4]>,
}

impl Summary {
    pub fn param(&self, index: usize) -> Usage {
        self.params.get(index).copied().unwrap_or_default()
    }

    pub fn capture(&self, index: usize) -> Usage {
        self.captures.get(index).copied().unwrap_or_default()
    }
}

/// Tells whether the usage of a parameter changed, which may change that in callers.
pub fn update(context: &mut Context, id: FuncId) -> bool {
    let mut changed = false;
    for _ in 0..3 {
        let summary = summarize(context, id);
        let old = &context.notes[id].summary;
        let differs = old.params != summary.params || old.captures != summary.captures;
        let again = differs && summary.recursive;
        context.notes[id].summary = summary;
        changed |= differs;
        if !again {
            break;
        }
    }
    changed
}

fn summarize(context: &Context, id: FuncId) -> Summary {
    let function = &context.program.functions[id];
    let cfg = Cfg::new(function);
    let mut summary = Summary { has_loop: cfg.has_cycle(), ..Summary::default() };
    let mut usages = Table::new(function.vars.len(), Usage::default());
    let own = function.params().last().filter(|_| function.takes_closure).map(|&own| Operand::Var(own));
    for &block in cfg.order.iter().rev() {
        let block = &function.blocks[block];
        summary.size += block_cost(block);
        note_exit(context, &block.exit, &mut usages);
        if let Some((_, call)) = direct_call(&block.exit).filter(|call| call.0 == id) {
            summary.recursive = true;
            let pairs = function.params().iter().zip(&call.args);
            pairs.for_each(|(&param, &arg)| usages[param].varies |= arg != param.into());
        }
        for instr in block.instrs.iter().rev() {
            let result = instr.result.map_or(Usage::default(), |var| usages[var]);
            note_instr(context, instr, result, &mut usages);
            if let (Op::Capture { index, .. }, true) = (instr.op, instr.args.first().copied() == own) {
                let index = index as usize;
                summary.captures.resize(summary.captures.len().max(index + 1), Usage::default());
                summary.captures[index].pass_on(result);
            }
        }
    }
    summary.params = function.params().iter().map(|&param| usages[param]).collect();
    note_results(context, id, &cfg, &mut summary);
    summary
}

fn note_exit(context: &Context, exit: &Exit, usages: &mut Table<Var, Usage>) {
    let mut note = |operand: Operand, change: &dyn Fn(&mut Usage)| {
        if let Operand::Var(var) = operand {
            change(&mut usages[var]);
        }
    };
    match exit {
        Exit::Branch { test: operand, .. } | Exit::Switch { on: operand, .. } => {
            note(*operand, &|u| u.tested = true)
        }
        Exit::Call(call) => match call.callee {
            Callee::Direct(callee) => {
                let summary = &context.notes[callee].summary;
                call.args
                    .iter()
                    .enumerate()
                    .for_each(|(at, &arg)| note(arg, &|u| u.pass_on(summary.param(at))));
            }
            Callee::Closure(closure) => {
                note(closure, &|u| u.called = true);
                call.args.iter().for_each(|&arg| note(arg, &|u| u.escapes = true));
            }
        },
        _ => exit.for_each_operand(|operand| note(operand, &|u| u.escapes = true)),
    }
}

fn note_instr(context: &Context, instr: &Instr, result: Usage, usages: &mut Table<Var, Usage>) {
    let against_constant = instr.args.iter().any(|arg| arg.var().is_none());
    for (at, arg) in instr.args.iter().enumerate() {
        let Operand::Var(var) = *arg else { continue };
        let usage = &mut usages[var];
        match instr.op {
            Op::Load { .. } | Op::Capture { .. } | Op::Store { .. } if at == 0 => {
                usage.opened = true;
                usage.called_inside |= projection(instr.op).is_some() && result.leads_to_call();
            }
            Op::IsInt | Op::Tag | Op::IsClosureOf(_) => usage.tested = true,
            Op::IntTest(_) if against_constant => usage.tested = true,
            Op::Closure(function) => usage.pass_on(context.notes[function].summary.capture(at)),
            _ => usage.escapes = true,
        }
    }
}

fn note_results(context: &Context, id: FuncId, cfg: &Cfg, summary: &mut Summary) {
    let function = &context.program.functions[id];
    let origins = function.origins(&cfg.order);
    let mut ranges: SmallVec<[Option<Range>; 2]> = smallvec![None; function.results.len()];
    let mut widen =
        |at: usize, range: Range| ranges[at] = Some(ranges[at].map_or(range, |old| old.hull(range)));
    let (mut returns, mut loops) = (false, summary.has_loop);
    for &block in &cfg.order {
        match &function.blocks[block].exit {
            Exit::Return(results) => {
                returns = true;
                for (at, &result) in results.iter().enumerate() {
                    widen(at, range_of(function, &origins, result));
                    let maker = function.definition(&origins, result).map(|instr| instr.op);
                    summary.returns_array |=
                        matches!(maker, Some(Op::ArrayMake(_) | Op::ArrayCreate(_) | Op::BytesCreate));
                    summary.returns_block |= matches!(maker, Some(op @ Op::Alloc(_)) if constructs(op));
                    let fields =
                        function.definition(&origins, result).into_iter().flat_map(|instr| &instr.args);
                    let is_closure = |&part: &Operand| {
                        matches!(function.definition(&origins, part), Some(Instr { op: Op::Closure(_), .. }))
                    };
                    summary.returns_closure |= fields.chain([&result]).any(is_closure);
                }
            }
            Exit::Call(call) if call.next.is_none() => {
                let inner = direct_call(&function.blocks[block].exit)
                    .map(|(callee, _)| &context.notes[callee].summary);
                if call.callee == Callee::Direct(id) {
                    loops = true;
                } else if inner.is_none_or(|inner| !inner.never_returns) {
                    returns = true;
                    let range =
                        |at| inner.and_then(|inner| inner.ranges.get(at).copied()).unwrap_or(Range::ANY);
                    (0..function.results.len()).for_each(|at| widen(at, range(at)));
                }
            }
            _ => {}
        }
    }
    // A loop that ends only by an exception is not a path to treat as cold.
    summary.never_returns = !returns && !loops;
    summary.ranges = ranges.into_iter().map(|range| range.unwrap_or(Range::ANY)).collect();
}

fn range_of(function: &Function, origins: &Origins, operand: Operand) -> Range {
    let shallow = |operand| if let Operand::Int(int) = operand { Range::exactly(int) } else { Range::ANY };
    match function.definition(origins, operand) {
        Some(Instr { op: Op::Int(arith), args, .. }) => shallow(args[0]).arith(*arith, shallow(args[1])),
        Some(instr) => Range::of(instr.op),
        None => shallow(operand),
    }
}
