//! Passes a function the fields that it reads from a tuple, a record or its own closure, in place of the object.
//!
//! The function becomes a wrapper that reads the fields and calls a new worker, and is inlined into its callers.

use mlcc_ir::*;
use rustc_hash::FxHashMap;

use crate::anticipate::anticipates;
use crate::census;
use crate::context::Context;
use crate::edit::{Edit, call, constructs, direct_call, filler, jump, projection};

const INT_REGISTERS: usize = 6;
const FLOAT_REGISTERS: usize = 8;

/// What the direct calls pass for one parameter.
#[derive(Default)]
struct Passed {
    /// Whether some call makes the object just for this.
    fresh: bool,
    /// Whether some call passes an object that it cannot see into.
    unknown: bool,
    /// Whether any of the others is a closure, and whether any is a block.
    closures: bool,
    blocks: bool,
    /// The kinds of the first fields of the others, as far as they all agree.
    fields: Option<Vec<Kind>>,
}

/// The reads of one parameter, by increasing index.
type Reads = Vec<(Op, Kind)>;

pub fn run(context: &mut Context) {
    census::count(context);
    census::mark_rare(context);
    let passed = survey(context);
    for id in context.live.clone() {
        let (function, notes) = (&context.program.functions[id], &context.notes[id]);
        if notes.rare || notes.calls == 0 || function.inline == Inline::Never {
            continue;
        }
        let plan = plan(context, id, &passed);
        if plan.iter().any(Option::is_some) {
            split(context, id, &plan);
        }
    }
}

fn survey(context: &Context) -> FxHashMap<(FuncId, usize), Passed> {
    let mut survey: FxHashMap<_, Passed> = FxHashMap::default();
    for &id in &context.live {
        let function = &context.program.functions[id];
        let order = reverse_postorder(function);
        let origins = function.origins(&order);
        for (callee, call) in order.iter().filter_map(|&block| direct_call(&function.blocks[block].exit)) {
            for (index, &arg) in call.args.iter().enumerate() {
                if function.kind(arg).is_raw() || callee == id && arg == function.params()[index].into() {
                    continue;
                }
                let passed = survey.entry((callee, index)).or_default();
                let fresh = function.definition(&origins, arg).map(|instr| (instr.op, &instr.args[..]));
                match fresh.or(context.static_object(arg)).filter(|made| constructs(made.0)) {
                    Some((maker, fields)) => {
                        let is_closure = matches!(maker, Op::Closure(_));
                        passed.closures |= is_closure;
                        passed.blocks |= !is_closure;
                        passed.fresh |= fresh.is_some();
                        let kinds = || fields.iter().map(|&field| function.kind(field));
                        let common = passed.fields.get_or_insert_with(|| kinds().collect());
                        common
                            .truncate(kinds().zip(&*common).take_while(|(a, b)| a.agrees_with(**b)).count());
                    }
                    None => passed.unknown = true,
                }
            }
        }
    }
    survey
}

/// The reads of a parameter, if it has no other use than to be passed on in a recursive call.
fn reads(function: &Function, id: FuncId, order: &[BlockId], index: usize) -> Option<Reads> {
    let param = Operand::Var(function.params()[index]);
    let (mut reads, mut others) = (Reads::new(), 0);
    for block in order.iter().map(|&block| &function.blocks[block]) {
        for instr in block.instrs.iter().filter(|instr| instr.args.contains(&param)) {
            projection(instr.op)?;
            reads.push((instr.op, function.vars[instr.result?]));
        }
        block.exit.for_each_operand(|operand| others += usize::from(operand == param));
        others -= usize::from(
            direct_call(&block.exit).is_some_and(|(callee, call)| callee == id && call.args[index] == param),
        );
    }
    reads.sort_by_key(|read| projection(read.0));
    reads.dedup();
    let consistent = reads.windows(2).all(|pair| projection(pair[0].0) != projection(pair[1].0));
    (others == 0 && consistent && projection(reads.last()?.0)? < 32).then_some(reads)
}

fn plan(context: &Context, id: FuncId, passed: &FxHashMap<(FuncId, usize), Passed>) -> Vec<Option<Reads>> {
    let (function, notes) = (&context.program.functions[id], &context.notes[id]);
    let order = reverse_postorder(function);
    let floats = |kinds: &mut dyn Iterator<Item = Kind>| kinds.filter(|&kind| kind == Kind::Float).count();
    let mut used_floats = floats(&mut function.param_kinds(Function::ENTRY).into_iter());
    let mut used_ints = function.params().len() - used_floats;
    let decide = |index: usize| {
        let passed = passed.get(&(id, index)).filter(|passed| passed.fresh)?;
        let reads = reads(function, id, &order, index)?;
        let is_own = function.takes_closure && index == function.arity();
        let common = passed.fields.as_ref()?;
        let in_range = reads.iter().all(|&(op, kind)| {
            let is_other_sort =
                if matches!(op, Op::Capture { .. }) { passed.blocks } else { passed.closures };
            let field = projection(op).and_then(|at| common.get(at as usize));
            !is_other_sort && field.is_some_and(|field| field.agrees_with(kind))
        });
        let all_known = !passed.unknown && notes.closures == 0;
        let safe = is_own
            || all_known
            || anticipates(
                function,
                &function.origins(&order),
                (Function::ENTRY, function.params()[index]),
                reads.iter().copied(),
            );
        // What a recursion only passes on is made once, and is one word to save at each call.
        let carried = notes.summary.recursive && !notes.summary.param(index).varies;
        let more_floats = floats(&mut reads.iter().map(|read| read.1));
        let (ints, floats) = (used_ints + reads.len() - more_floats - 1, used_floats + more_floats);
        let fits =
            ints <= used_ints.max(INT_REGISTERS + if carried { 0 } else { 2 }) && floats <= FLOAT_REGISTERS;
        if !(safe && in_range && fits) || carried && reads.len() > 2 {
            return None;
        }
        (used_ints, used_floats) = (ints, floats);
        Some(reads)
    };
    (0..function.params().len()).map(decide).collect()
}

/// The worker rebuilds each object from what it is given, with nothing in the fields that it never reads.
fn split(context: &mut Context, id: FuncId, plan: &[Option<Reads>]) {
    let mut wrapper = context.program.functions[id].blank();
    let mut worker = Function { takes_closure: false, ..context.program.functions[id].clone() };
    let entry = wrapper.add_block(&worker.param_kinds(Function::ENTRY));
    let body = worker.vacate_entry();
    let (mut passed, mut rebuilt) = (Operands::new(), Operands::new());
    for (param, reads) in wrapper.params().to_vec().into_iter().zip(plan) {
        let Some(reads) = reads else {
            passed.push(param.into());
            rebuilt.push(worker.add_param(entry, wrapper.vars[param]).into());
            continue;
        };
        let (mut fields, mut maker) = (Operands::new(), Op::Alloc(Shape::TUPLE));
        for &(op, kind) in reads {
            passed.push(wrapper.emit(entry, op, &[param.into()], kind));
            fields.resize(projection(op).unwrap_or(0) as usize, filler(Kind::Value));
            fields.push(worker.add_param(entry, kind).into());
            if let Op::Capture { function, .. } = op {
                maker = Op::Closure(function);
            }
        }
        rebuilt.push(worker.emit(entry, maker, &fields, Kind::Value));
    }
    worker.blocks[entry].exit = jump(body, rebuilt);
    wrapper.blocks[entry].exit = call(context.program.functions.next_key(), passed, None);
    context.split(id, wrapper, worker);
}
