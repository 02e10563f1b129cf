//! Returns an exception as one more result, where a handler for it is only a call or two away.
//!
//! A raise skips the returns that the processor expects, so the next few are all mispredicted. The extra result
//! is 0 after a normal return.

use cranelift_entity::SecondaryMap;
use mlcc_ir::*;
use rustc_hash::FxHashSet;

use crate::census;
use crate::context::Context;
use crate::edit::{Edit, Origins, branch, call, direct_call, filler, jump, operands};

/// How many functions an exception is returned through, not counting recursion.
const MAX_DEPTH: usize = 2;
const MAX_RESULTS: usize = 6;

type Constructors = FxHashSet<Operand>;

pub fn run(context: &mut Context) {
    census::count(context);
    census::mark_rare(context);
    let awaited = awaited(context);
    let (bounded, mut workers) = (census::bounded(context), SecondaryMap::<FuncId, Option<FuncId>>::new());
    let mut chosen = Vec::new();
    for id in context.live.clone() {
        let (references, function) = (context.references(id), &context.program.functions[id]);
        if awaited[id].is_empty()
            || !bounded[id]
            || function.results.len() >= MAX_RESULTS
            || function.runs_once
        {
            continue;
        }
        let passes_on = references
            .callees()
            .any(|callee| workers[callee].is_some() && !awaited[callee].is_disjoint(&awaited[id]));
        if passes_on || !raises(context, function, &awaited[id]).is_empty() {
            let worker = Function { takes_closure: false, ..function.clone() };
            workers[id] = Some(context.program.functions.push(worker));
            chosen.push(id);
        }
    }
    for id in context.live.clone() {
        if workers[id].is_none() && context.references(id).callees().any(|callee| workers[callee].is_some()) {
            redirect(&mut context.program.functions[id], &workers, false);
            context.touch(id);
        }
    }
    for &id in &chosen {
        let Some(worker) = workers[id] else { continue };
        let raises = raises(context, &context.program.functions[id], &awaited[id]);
        convert(&mut context.program.functions[worker], &raises, &workers);
        let mut wrapper = context.program.functions[id].blank();
        let entry = wrapper.add_block(&context.program.functions[id].param_kinds(Function::ENTRY));
        wrapper.blocks[entry].exit = call(id, operands(wrapper.params()), None);
        wrapper
            .returning(entry)
            .into_iter()
            .for_each(|(block, results)| wrapper.blocks[block].exit = Exit::Return(results));
        redirect(&mut wrapper, &workers, false);
        context.replace(id, wrapper);
    }
}

/// For each function, the exception constructors that a busy handler near above it tests for.
fn awaited(context: &mut Context) -> SecondaryMap<FuncId, Constructors> {
    let mut awaited = SecondaryMap::<FuncId, Constructors>::new();
    for &id in &context.live {
        let (function, notes) = (&context.program.functions[id], &context.notes[id]);
        for block in
            function.blocks.values().filter(|_| !notes.cold && (!notes.rare || notes.summary.has_loop))
        {
            if let Some((callee, Call { handler: Some(handler), .. })) = direct_call(&block.exit) {
                awaited[callee].extend(tested(context, function, handler.block));
            }
        }
    }
    for _ in 1..MAX_DEPTH {
        let above = awaited.clone();
        for (id, constructors) in above.iter().filter(|entry| !entry.1.is_empty()) {
            context.references(id).callees().for_each(|callee| awaited[callee].extend(constructors));
        }
    }
    awaited
}

fn is_constructor(context: &Context, operand: Operand) -> bool {
    matches!(context.static_object(operand), Some((Op::Alloc(shape), _)) if shape.tag == Tag::Object)
}

/// The constructors that a handler compares its exception with.
fn tested(context: &Context, function: &Function, mut block: BlockId) -> Vec<Operand> {
    let mut found = Vec::new();
    for _ in 0..12 {
        let tests = function.blocks[block].instrs.iter().filter(|instr| instr.op == Op::IntTest(Test::Equal));
        found.extend(tests.map(|test| test.args[1]).filter(|&other| is_constructor(context, other)));
        match &function.blocks[block].exit {
            Exit::Jump(edge) | Exit::Branch { no: edge, .. } => block = edge.block,
            _ => break,
        }
    }
    found
}

fn constructor(
    context: &Context,
    function: &Function,
    origins: &Origins,
    exception: Operand,
) -> Option<Operand> {
    if is_constructor(context, exception) {
        return Some(exception);
    }
    let fresh = function.definition(origins, exception).map(|instr| (instr.op, &instr.args[..]));
    fresh
        .or(context.static_object(exception))
        .filter(|made| matches!(made.0, Op::Alloc(_)))
        .map(|made| made.1[0])
}

/// The blocks that raise one of these.
fn raises(context: &Context, function: &Function, constructors: &Constructors) -> Vec<BlockId> {
    let mut blocks = reverse_postorder(function);
    let origins = function.origins(&blocks);
    blocks.retain(|&block| {
        let Exit::Raise(exception) = function.blocks[block].exit else { return false };
        constructor(context, function, &origins, exception).is_some_and(|found| constructors.contains(&found))
    });
    blocks
}

fn give_exception(worker: &Function, exception: Operand) -> Exit {
    let others = worker.results[..worker.results.len() - 1].iter().map(|&kind| filler(kind));
    Exit::Return(others.chain([exception]).collect())
}

fn convert(worker: &mut Function, raises: &[BlockId], workers: &SecondaryMap<FuncId, Option<FuncId>>) {
    for block in reverse_postorder(worker) {
        if let Exit::Call(call) = &mut worker.blocks[block].exit
            && let (Callee::Direct(callee), None) = (call.callee, &call.next)
            && let Some(other) = workers[callee]
        {
            call.callee = Callee::Direct(other);
        } else if let Some((block, mut results)) = worker.returning(block) {
            results.push(Operand::Int(0));
            worker.blocks[block].exit = Exit::Return(results);
        }
    }
    worker.results.push(Kind::Value);
    for &block in raises {
        if let Exit::Raise(exception) = worker.blocks[block].exit {
            worker.blocks[block].exit = give_exception(worker, exception);
        }
    }
    redirect(worker, workers, true);
}

/// Makes the calls that come back go to the workers, and test the extra result.
fn redirect(function: &mut Function, workers: &SecondaryMap<FuncId, Option<FuncId>>, is_worker: bool) {
    for block in reverse_postorder(function) {
        let Some((callee, old)) = direct_call(&function.blocks[block].exit) else { continue };
        let (Some(worker), Some(next), mut call) = (workers[callee], old.next.clone(), old.clone()) else {
            continue;
        };
        let landing = function.add_block(&function.param_kinds(next.block));
        let results = operands(&function.blocks[landing].params);
        let exception = Operand::Var(function.add_param(landing, Kind::Value));
        let test = function.emit(landing, Op::IntTest(Test::Equal), &[exception, Operand::Int(0)], Kind::Int);
        let (returned, raised) = (function.add_block(&[]), function.add_block(&[]));
        function.blocks[landing].exit = branch(test, returned, raised);
        function.blocks[returned].exit = jump(next.block, results);
        function.blocks[raised].exit = match &call.handler {
            Some(handler) => jump(handler.block, [exception][..].into()),
            None if is_worker => give_exception(function, exception),
            None => Exit::Raise(exception),
        };
        (call.callee, call.next) = (Callee::Direct(worker), Some(Edge::to(landing)));
        function.blocks[block].exit = Exit::Call(Box::new(call));
    }
}
