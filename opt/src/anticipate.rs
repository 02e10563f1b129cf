//! Tells whether an object is sure to be read, so that its fields can be read earlier.

use mlcc_ir::*;

use crate::edit::{Edit, Origins, projection};

const MAX_STEPS: usize = 60;

/// The start of a block, and the variable that holds the object there.
type Step = (BlockId, Var);

/// Whether every path from the start of a block soon reads a field of `var`, which shows that all its reads
/// are safe there. A failed bounds check does not count as a path.
pub fn anticipates(function: &Function, origins: &Origins, block: BlockId, var: Var) -> bool {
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

/// `None` if the object is lost, or if the exit may be what gives it its type.
fn successors(function: &Function, origins: &Origins, (block, var): Step) -> Option<Vec<Step>> {
    let is_bounds_check =
        |test| function.definition(origins, test).is_some_and(|test| test.op == Op::IntTest(Test::Below));
    let mut next = Vec::new();
    match &function.blocks[block].exit {
        Exit::Jump(edge) => {
            let params = &function.blocks[edge.block].params;
            let passed = edge.args.iter().position(|&arg| arg == var.into()).map(|at| params[at]);
            next.push((edge.block, passed.or(Some(var).filter(|var| !params.contains(var)))?));
        }
        _ if function.refines => return None,
        Exit::Branch { test, yes, .. } if is_bounds_check(*test) => next.push((yes.block, var)),
        Exit::Call(call) => next.extend(call.next.iter().map(|edge| (edge.block, var))),
        Exit::Switch { cases, .. } if cases.len() > 4 * MAX_STEPS => return None,
        exit => exit.for_each_edge(|edge| next.push((edge.block, var))),
    }
    Some(next)
}
