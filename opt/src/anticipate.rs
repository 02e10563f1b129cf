//! Tells whether an object is sure to be read, so that its fields can be read earlier.

use mlcc_ir::*;

use crate::edit::{Edit, Origins, projection};

const MAX_STEPS: usize = 60;

/// The start of a block, and the variable that holds the object there.
type Step = (BlockId, Var);

/// Whether these fields of `var` can be read, at these kinds, at the start of a block.
pub fn anticipates(
    function: &Function,
    origins: &Origins,
    start: Step,
    mut fields: impl Iterator<Item = (Op, Kind)>,
) -> bool {
    if !function.refines {
        return is_surely_read(function, origins, start);
    }
    // The variable may hold values of several types, so one read says nothing of another.
    let mut certain = Vec::new();
    for (block, var) in std::iter::successors(Some(start), |&step| jump(function, step)).take(MAX_STEPS) {
        let reads =
            function.blocks[block].instrs.iter().filter(|instr| instr.args.first() == Some(&var.into()));
        certain.extend(reads.filter_map(|instr| Some((instr.op, function.vars[instr.result?]))));
    }
    fields.all(|(op, kind)| {
        certain.iter().any(|&read| read == (op, kind) || (read.0, read.1.layout()) == (op, kind))
    })
}

/// Whether every path soon reads a field, which shows that the object has all those of its type. A failed bounds
/// check does not count as a path.
fn is_surely_read(function: &Function, origins: &Origins, (block, var): Step) -> bool {
    let (mut steps, mut edges, mut reading) = (vec![(block, var)], Vec::new(), Vec::new());
    let mut at = 0;
    while let Some(&step @ (block, var)) = steps.get(at) {
        let reads = |instr: &&Instr| projection(instr.op).is_some() && instr.args[0] == var.into();
        match function.blocks[block].instrs.iter().find(reads) {
            Some(Instr { op: Op::Load { varied: true, .. }, .. }) => return false,
            Some(_) => reading.push(step),
            None => {
                let Some(successors) = successors(function, origins, step) else { return false };
                for next in successors {
                    edges.push((step, next));
                    if !steps.contains(&next) {
                        steps.push(next);
                    }
                }
            }
        }
        if steps.len() > MAX_STEPS {
            return false;
        }
        at += 1;
    }
    // A path may leave the function, or stay in a loop that has no way out.
    while let Some(&(from, _)) =
        edges.iter().find(|(from, to)| reading.contains(to) && !reading.contains(from))
    {
        reading.push(from);
    }
    reading.len() == steps.len()
}

/// `None` if the exit is not a jump, or if the object is lost.
fn jump(function: &Function, (block, var): Step) -> Option<Step> {
    let Exit::Jump(edge) = &function.blocks[block].exit else { return None };
    let params = &function.blocks[edge.block].params;
    let passed = edge.args.iter().position(|&arg| arg == var.into()).map(|at| params[at]);
    Some((edge.block, passed.or(Some(var).filter(|var| !params.contains(var)))?))
}

/// `None` if the object is lost.
fn successors(function: &Function, origins: &Origins, (block, var): Step) -> Option<Vec<Step>> {
    let is_bounds_check =
        |test| function.definition(origins, test).is_some_and(|test| test.op == Op::IntTest(Test::Below));
    let mut next = Vec::new();
    match &function.blocks[block].exit {
        Exit::Jump(_) => next.push(jump(function, (block, var))?),
        Exit::Branch { test, yes, .. } if is_bounds_check(*test) => next.push((yes.block, var)),
        Exit::Call(call) => next.extend(call.next.iter().map(|edge| (edge.block, var))),
        Exit::Switch { cases, .. } if cases.len() > 4 * MAX_STEPS => return None,
        exit => exit.for_each_edge(|edge| next.push((edge.block, var))),
    }
    Some(next)
}
